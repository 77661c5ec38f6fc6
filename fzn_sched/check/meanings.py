"""The table from a predicate's name to its meaning on fixed values.

Every public function of a module in `_MODULES` is the meaning of the predicate of that name, and
gets its `_reif` and `_imp` forms here. Arguments are ints, lists of ints and `IntSet`s; a Boolean
is 0 or 1.
"""

from collections.abc import Callable
from types import FunctionType

from fzn_sched.check import (
    booleans,
    combinatorial,
    integers,
    intervals,
    profiles,
    scheduling,
    sequences,
)

_MODULES = (integers, booleans, scheduling, combinatorial, intervals, sequences, profiles)


def _reified(holds: Callable[..., bool]) -> Callable[..., bool]:
    return lambda *arguments: holds(*arguments[:-1]) == arguments[-1]


def _implied(holds: Callable[..., bool]) -> Callable[..., bool]:
    return lambda *arguments: not arguments[-1] or holds(*arguments[:-1])


_PLAIN: dict[str, Callable[..., bool]] = {
    name: member
    for module in _MODULES
    for name, member in vars(module).items()
    if isinstance(member, FunctionType)
    and member.__module__.startswith("fzn_sched.check.")
    and not name.startswith("_")
}

MEANINGS: dict[str, Callable[..., bool]] = {
    **{f"{name}_reif": _reified(holds) for name, holds in _PLAIN.items()},
    **{f"{name}_imp": _implied(holds) for name, holds in _PLAIN.items()},
    **_PLAIN,
}
