"""The disjunctive and cumulative predicates, with MiniZinc's rules for zero durations."""

from __future__ import annotations

from fzn_sched.model.constraints import Cumulative, Disjunctive
from fzn_sched.model.terms import FALSE, TRUE, Literal, Term, at_least
from fzn_sched.presolve.builder import Builder
from fzn_sched.presolve.linear import post_less_equal
from fzn_sched.presolve.registry import RESOURCES, predicate, require_same_length
from fzn_sched.presolve.tasks import make_task


def _forbid_negative(builder: Builder, terms: list[Term]) -> None:
    for term in terms:
        builder.clause([at_least(term, 0)])


def _will_sum(builder: Builder, terms: list[Term]) -> None:
    builder.will_sum([(1, view) for view, _ in terms], sum(abs(offset) for _, offset in terms))


@predicate("fzn_sched_disjunctive_strict_opt", "bools terms terms", RESOURCES)
def post_strict_disjunctive(
    builder: Builder, presences: list[Literal], starts: list[Term], durations: list[Term]
) -> None:
    require_same_length(presences, starts, durations)
    _forbid_negative(builder, durations)
    tasks = tuple(
        make_task(builder, presence, start, duration)
        for presence, start, duration in zip(presences, starts, durations, strict=True)
        if builder.truth(presence) != FALSE
    )
    if len(tasks) > 1:
        _will_sum(builder, [task.duration for task in tasks])
        builder.constraints.append(Disjunctive(tasks))


@predicate("fzn_sched_disjunctive_opt", "bools terms terms", RESOURCES)
def post_disjunctive(
    builder: Builder, presences: list[Literal], starts: list[Term], durations: list[Term]
) -> None:
    """A task of duration 0 may stand anywhere, so it counts as absent."""
    require_same_length(presences, starts, durations)
    _forbid_negative(builder, durations)
    occupying = [
        builder.conjunction(presence, at_least(duration, 1))
        for presence, duration in zip(presences, durations, strict=True)
    ]
    post_strict_disjunctive(builder, occupying, starts, durations)


@predicate("fzn_sched_cumulative_opt", "bools terms terms terms term", RESOURCES)
def post_cumulative(
    builder: Builder,
    presences: list[Literal],
    starts: list[Term],
    durations: list[Term],
    demands: list[Term],
    capacity: Term,
) -> None:
    require_same_length(presences, starts, durations, demands)
    _forbid_negative(builder, [*durations, *demands, capacity] if starts else [])
    tasks, heights = [], []
    for presence, start, duration, demand in zip(
        presences, starts, durations, demands, strict=True
    ):
        if (
            builder.truth(presence) == FALSE
            or min(builder.high(duration), builder.high(demand)) <= 0
        ):
            continue
        if builder.high(demand) > builder.low(capacity):
            running = builder.conjunction(presence, at_least(duration, 1))
            post_less_equal(builder, demand, capacity, running)
        tasks.append(make_task(builder, presence, start, duration))
        heights.append(builder.settled(demand))
    if len(tasks) > 1 and sum(map(builder.high, heights)) > builder.low(capacity):
        _will_sum(builder, [*heights, capacity])
        builder.constraints.append(Cumulative(tuple(tasks), tuple(heights), capacity))


@predicate("fzn_sched_disjunctive_strict", "terms terms", RESOURCES)
def _strict_disjunctive(builder: Builder, starts: list[Term], durations: list[Term]) -> None:
    require_same_length(starts, durations)
    post_strict_disjunctive(builder, [TRUE] * len(starts), starts, durations)


@predicate("fzn_sched_disjunctive", "terms terms", RESOURCES)
def _disjunctive(builder: Builder, starts: list[Term], durations: list[Term]) -> None:
    require_same_length(starts, durations)
    post_disjunctive(builder, [TRUE] * len(starts), starts, durations)


@predicate("fzn_sched_cumulative", "terms terms terms term", RESOURCES)
def _cumulative(
    builder: Builder, starts: list[Term], durations: list[Term], demands: list[Term], capacity: Term
) -> None:
    require_same_length(starts, durations, demands)
    post_cumulative(builder, [TRUE] * len(starts), starts, durations, demands, capacity)
