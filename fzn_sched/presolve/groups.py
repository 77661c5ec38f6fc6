"""Span and alternative: a parent task that stands for its children."""

from __future__ import annotations

from fzn_sched.model.constraints import Task
from fzn_sched.model.terms import FALSE, ZERO, Literal, Term, minus, negation
from fzn_sched.presolve.builder import Builder
from fzn_sched.presolve.linear import post_at_most_one, post_same
from fzn_sched.presolve.registry import GROUPS, predicate, require_same_length
from fzn_sched.presolve.selection import post_reach, post_selection, post_within
from fzn_sched.presolve.tasks import make_task, post_equal_times

TYPES = "bool term term bools terms terms"


def _link_presences(builder: Builder, parent: Literal, children: list[Literal]) -> None:
    builder.clause([negation(parent), *children])
    for child in children:
        builder.clause([negation(child), parent])


def _children(
    builder: Builder, presences: list[Literal], starts: list[Term], durations: list[Term]
) -> list[Task]:
    return [
        make_task(builder, presence, start, duration)
        for presence, start, duration in zip(presences, starts, durations, strict=True)
        if builder.truth(presence) != FALSE
    ]


@predicate("fzn_sched_span", TYPES, GROUPS)
def _span(
    builder: Builder,
    presence: Literal,
    start: Term,
    duration: Term,
    presences: list[Literal],
    starts: list[Term],
    durations: list[Term],
) -> None:
    require_same_length(presences, starts, durations)
    _link_presences(builder, presence, presences)
    post_same(builder, duration, ZERO, negation(presence))
    if builder.truth(presence) == FALSE:
        return
    parent = make_task(builder, presence, start, duration)
    builder.spanning.add(parent)
    children = _children(builder, presences, starts, durations)
    for child in children:
        builder.arc(parent.start, child.start)
        builder.arc(child.end, parent.end)
    post_reach(builder, minus(parent.start), [(c.presence, minus(c.start)) for c in children])
    post_reach(builder, parent.end, [(child.presence, child.end) for child in children])


@predicate("fzn_sched_alternative", TYPES, GROUPS)
def _alternative(
    builder: Builder,
    presence: Literal,
    start: Term,
    duration: Term,
    presences: list[Literal],
    starts: list[Term],
    durations: list[Term],
) -> None:
    require_same_length(presences, starts, durations)
    _link_presences(builder, presence, presences)
    post_at_most_one(builder, presences)
    lengths = [*zip(presences, durations, strict=True), (negation(presence), ZERO)]
    post_selection(builder, duration, lengths)
    if builder.truth(presence) == FALSE:
        return
    parent = make_task(builder, presence, start, duration)
    link_options(builder, parent, _children(builder, presences, starts, durations))


def link_options(builder: Builder, parent: Task, options: list[Task]) -> None:
    """A present parent has a present option, and every present option has the parent's times.

    The ends of a parent with a fixed duration are left alone, so its options may be longer.
    """
    builder.options[parent] = tuple(options)
    sides = [(parent.start, [(option.presence, option.start) for option in options])]
    if parent.duration[0]:
        sides.append((parent.end, [(option.presence, option.end) for option in options]))
    for time, times in sides:
        for _, option_time in times:
            post_equal_times(builder, time, option_time)
        if len(times) > 1:
            post_within(builder, time, times)
