"""Views, literals and terms: the words that the model and the engine share.

Variable `i` has two views: `2i` is the variable and `2i + 1` its negative, so `view ^ 1` mirrors.
Variable 0 is the constant 0. A literal `(view, k)` says `view <= k`, and a term `(view, k)` is the
value `view + k`. A literal on an optional variable says "absent, or the bound holds".
"""

from collections.abc import Sequence
from typing import Final, TypeAlias

Literal: TypeAlias = tuple[int, int]
Term: TypeAlias = tuple[int, int]

TRUE: Final[Literal] = (0, 0)
FALSE: Final[Literal] = (1, -1)
ZERO: Final[Term] = (0, 0)

# No value is larger in magnitude, so the engine can add a handful of them in 64 bits.
MAX_VALUE: Final = 1 << 59
# No sum that a propagator forms over a whole constraint is larger in magnitude.
MAX_SUM: Final = 1 << 61
# The engine's bound for a side that the model leaves open: beyond any literal it can form.
OPEN_BOUND: Final = (1 << 62) + (1 << 61)


def constant(value: int) -> Term:
    return (0, value)


def minus(term: Term) -> Term:
    view, offset = term
    return (view ^ 1 if view else 0, -offset)


def plus(term: Term, amount: int) -> Term:
    return (term[0], term[1] + amount)


def negation(literal: Literal) -> Literal:
    return (literal[0] ^ 1, -literal[1] - 1)


def at_most(term: Term, value: int) -> Literal:
    view, offset = term
    if view == 0:
        return TRUE if offset <= value else FALSE
    return (view, value - offset)


def at_least(term: Term, value: int) -> Literal:
    return negation(at_most(term, value - 1))


def value_of(term: Term, values: Sequence[int]) -> int:
    """The term's value in a solution, which lists the values of the variables."""
    view, offset = term
    return offset - values[view >> 1] if view & 1 else offset + values[view >> 1]


def holds_in(literal: Literal, values: Sequence[int]) -> bool:
    """For a literal on a variable that is not optional."""
    return value_of((literal[0], 0), values) <= literal[1]
