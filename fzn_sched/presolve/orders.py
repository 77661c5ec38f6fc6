"""Giving small disjunctive resources one order literal for each pair of tasks."""

from __future__ import annotations

from fzn_sched.model.constraints import Disjunctive, Task
from fzn_sched.model.terms import FALSE, TRUE, Literal, negation
from fzn_sched.presolve.builder import Builder
from fzn_sched.presolve.disjunctions import Orders, keeps_apart

# Pairs grow quadratically, and above these sizes cost more than branching on them gains.
MAX_TASKS = 50
MAX_PAIRS = 40_000


def add_order_literals(builder: Builder, stated: Orders) -> None:
    """Smaller resources come first. A pair that meets on several resources has one literal,
    and one whose disjunction is `stated` keeps the literal that it has."""
    resources = [
        (len(constraint.tasks), place, constraint)
        for place, constraint in enumerate(builder.constraints)
        if isinstance(constraint, Disjunctive)
    ]
    known: dict[tuple[Task, Task], Literal] = {}
    for count, place, resource in sorted(resources):
        tasks = resource.tasks
        within_budget = count <= MAX_TASKS and len(known) + count * (count - 1) // 2 <= MAX_PAIRS
        if not within_budget and not _stated_order(builder, stated, tasks[0], tasks[1]):
            continue
        orders = [FALSE] * (count * count)
        for row, first in enumerate(tasks):
            for column, second in enumerate(tasks[:row]):
                if (second, first) in known:
                    order = negation(known[second, first])
                else:
                    order = known.get((first, second)) or _order(builder, stated, first, second)
                    known[first, second] = order
                orders[row * count + column] = order
                orders[column * count + row] = negation(order)
        builder.constraints[place] = resource._replace(orders=tuple(orders))


def _stated_order(builder: Builder, stated: Orders, first: Task, second: Task) -> Literal | None:
    x, y = first.start[0], second.start[0]
    if (x, y) in stated and keeps_apart(builder, first, second, stated[x, y].gap):
        if keeps_apart(builder, second, first, stated[y, x].gap):
            return stated[x, y].literal
    return None


def _order(builder: Builder, stated: Orders, first: Task, second: Task) -> Literal:
    """The literal is an optional variable, present when both tasks are."""
    order = _stated_order(builder, stated, first, second)
    if order is not None:
        return order
    both = builder.conjunction(first.presence, second.presence)
    if both == FALSE or builder.high(first.end) <= builder.low(second.start):
        return TRUE
    if builder.high(second.end) <= builder.low(first.start):
        return FALSE
    order = builder.new_literal(both)
    builder.arc(first.end, second.start, order)
    builder.arc(second.end, first.start, negation(order))
    return order
