"""The bounds and precedences that a flat model states outright."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fzn_sched.explain.switches import as_list
from fzn_sched.flatzinc.model import Constraint, FlatModel, Value, Variable

# A longer sum is not a precedence with variable delays, but a budget.
_MOST_TERMS = 4


class Precedence(NamedTuple):
    """`before + delay <= after`."""

    before: Variable
    delay: int
    after: Variable


class Inequality(NamedTuple):
    """The sum of `coefficient * variable` is at most `limit`."""

    terms: list[tuple[int, Variable]]
    limit: int


class Paths(NamedTuple):
    """Each variable's least value, and the precedence that forces it; or a positive cycle."""

    least: dict[Variable, float]
    reasons: dict[Variable, Precedence]
    cycle: list[Precedence]


class Network:
    """`low` and `high` come from domains and from constraints on one variable."""

    def __init__(self, flat: FlatModel) -> None:
        self.low: dict[Variable, float] = {}
        self.high: dict[Variable, float] = {}
        for variable in flat.variables:
            ranges = variable.domain.ranges if variable.domain else ()
            self.low[variable] = ranges[0][0] if ranges else -math.inf
            self.high[variable] = ranges[-1][1] if ranges else math.inf
        stated = [one for constraint in flat.constraints for one in inequalities(constraint)]
        for terms, limit in stated:
            match terms:
                case [(coefficient, variable)] if coefficient > 0:
                    self.high[variable] = min(self.high[variable], limit // coefficient)
                case [(coefficient, variable)]:
                    self.low[variable] = max(self.low[variable], -(limit // -coefficient))
        for constraint in flat.constraints:
            self._tighten(constraint)
        self.precedences = [arc for one in stated if (arc := self.as_precedence(one))]

    def least(self, value: Value) -> float:
        return self.low[value] if isinstance(value, Variable) else as_integer(value)

    def as_precedence(self, inequality: Inequality) -> Precedence | None:
        """The widest variable on each side is taken for a time, and any other for a delay."""
        terms, limit = inequality
        ends = [
            max(side, key=lambda one: self.high[one] - self.low[one])
            for sign in (1, -1)
            if (side := [variable for coefficient, variable in terms if coefficient == sign])
        ]
        if len(ends) < 2 or len(terms) > _MOST_TERMS:
            return None
        delay = -limit + sum(
            coefficient * (self.low if coefficient > 0 else self.high)[variable]
            for coefficient, variable in terms
            if variable not in ends
        )
        return Precedence(ends[0], int(delay), ends[1]) if math.isfinite(delay) else None

    def _tighten(self, constraint: Constraint) -> None:
        match constraint.name, constraint.args:
            # How an optional variable is said to be present: it is not 0.
            case "int_ne", (Variable() as variable, int(value)) if variable.domain:
                if self.low[variable] == value:
                    above = (max(a, value + 1) for a, b in variable.domain.ranges if b > value)
                    self.low[variable] = next(above, value + 1)
            case "fzn_sched_alternative", (True, _, Variable() as duration, _, _, list(options)):
                shortest = min(map(self.least, options), default=0)
                self.low[duration] = max(self.low[duration], shortest)


def longest_paths(
    start: Mapping[Variable, float], precedences: list[Precedence], deadline: float
) -> Paths:
    least = dict(start)
    reasons: dict[Variable, Precedence] = {}
    while time.monotonic() < deadline:
        moved = []
        for arc in precedences:
            if least[arc.before] + arc.delay > least[arc.after]:
                least[arc.after] = least[arc.before] + arc.delay
                reasons[arc.after] = arc
                moved.append(arc.after)
        if not moved:
            return Paths(least, reasons, [])
        path = path_to(moved[-1], reasons)
        for length, arc in enumerate(path, 1):
            if arc.after is path[0].before:
                return Paths(least, reasons, path[:length])
    raise TimeoutError


def path_to(variable: Variable, reasons: Mapping[Variable, Precedence]) -> list[Precedence]:
    """Traced back until there is no reason, or a variable comes round again."""
    path: dict[Variable, Precedence] = {}
    while variable in reasons and variable not in path:
        path[variable] = reasons[variable]
        variable = reasons[variable].before
    return list(reversed(path.values()))


def inequalities(constraint: Constraint) -> Iterator[Inequality]:
    """Linear consequences of the constraint."""
    name = constraint.name
    match name, constraint.args:
        case "int_le" | "int_lt", (left, right):
            yield _inequality([1, -1], [left, right], -(name == "int_lt"))
        case "int_eq", (left, right):
            yield from _equal(left, right)
        case "int_lin_le" | "int_lin_eq", (list(coefficients), list(values), int(limit)):
            signed = [as_integer(coefficient) for coefficient in coefficients]
            yield _inequality(signed, values, limit)
            if name == "int_lin_eq":
                yield _inequality([-coefficient for coefficient in signed], values, -limit)
        case ("array_int_maximum", (top, *parts)) | ("int_max", (*parts, top)):
            yield from (_inequality([1, -1], [x, top], 0) for xs in parts for x in as_list(xs))
        case ("array_int_minimum", (bottom, *parts)) | ("int_min", (*parts, bottom)):
            yield from (_inequality([1, -1], [bottom, x], 0) for xs in parts for x in as_list(xs))
        case "fzn_sched_alternative" | "fzn_sched_span", (_, start, length, *children):
            for present, child_start, child_length in zip(*map(as_list, children), strict=True):
                if present is True and name == "fzn_sched_alternative":
                    yield from _equal(start, child_start)
                    yield from _equal(length, child_length)
                elif present is True:
                    yield _inequality([1, -1], [start, child_start], 0)
                    yield _inequality([1, 1, -1, -1], [child_start, child_length, start, length], 0)


def as_integer(value: Value) -> int:
    assert isinstance(value, int)
    return value


def _equal(left: Value, right: Value) -> list[Inequality]:
    return [_inequality(signs, [left, right], 0) for signs in ([1, -1], [-1, 1])]


def _inequality(coefficients: list[int], values: list[Value], limit: int) -> Inequality:
    merged: dict[Variable, int] = {}
    for coefficient, value in zip(coefficients, values, strict=True):
        if isinstance(value, Variable):
            merged[value] = merged.get(value, 0) + coefficient
        else:
            limit -= coefficient * as_integer(value)
    return Inequality([(total, variable) for variable, total in merged.items() if total], limit)
