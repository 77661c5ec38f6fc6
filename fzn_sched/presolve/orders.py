"""Giving small disjunctive resources one order literal for each pair of tasks."""

from __future__ import annotations

from fzn_sched.model.constraints import Disjunctive, Task
from fzn_sched.model.terms import FALSE, TRUE, Literal, negation
from fzn_sched.presolve.builder import Builder

# Pairs grow quadratically, and above these sizes cost more than branching on them gains.
MAX_TASKS = 50
MAX_PAIRS = 40_000


def add_order_literals(builder: Builder) -> None:
    """Smaller resources come first. A pair that meets on several resources has one literal."""
    resources = [
        (len(constraint.tasks), place, constraint.tasks)
        for place, constraint in enumerate(builder.constraints)
        if isinstance(constraint, Disjunctive)
    ]
    known: dict[tuple[Task, Task], Literal] = {}
    for count, place, tasks in sorted(resources):
        if count > MAX_TASKS or len(known) + count * (count - 1) // 2 > MAX_PAIRS:
            break
        orders = [FALSE] * (count * count)
        for row, first in enumerate(tasks):
            for column, second in enumerate(tasks[:row]):
                if (second, first) in known:
                    order = negation(known[second, first])
                else:
                    order = known.get((first, second)) or _order(builder, first, second)
                    known[first, second] = order
                orders[row * count + column] = order
                orders[column * count + row] = negation(order)
        builder.constraints[place] = Disjunctive(tasks, tuple(orders))


def _order(builder: Builder, first: Task, second: Task) -> Literal:
    """The literal is an optional variable, present when both tasks are."""
    both = builder.conjunction(first.presence, second.presence)
    if both == FALSE or builder.high(first.end) <= builder.low(second.start):
        return TRUE
    if builder.high(second.end) <= builder.low(first.start):
        return FALSE
    order = builder.new_literal(both)
    builder.arc(first.end, second.start, order)
    builder.arc(second.end, first.start, negation(order))
    return order
