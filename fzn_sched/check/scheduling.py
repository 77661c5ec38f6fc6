"""The scheduling predicates of `mznlib/`, each in O(n log n) whatever the horizon.

A task runs over [start, start + duration). The start of an absent task means nothing.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise


def fzn_sched_disjunctive(start: Sequence[int], duration: Sequence[int]) -> bool:
    return fzn_sched_disjunctive_opt([1] * len(start), start, duration)


def fzn_sched_disjunctive_strict(start: Sequence[int], duration: Sequence[int]) -> bool:
    return fzn_sched_disjunctive_strict_opt([1] * len(start), start, duration)


def fzn_sched_disjunctive_opt(
    present: Sequence[int], start: Sequence[int], duration: Sequence[int]
) -> bool:
    """A task of duration 0 may stand anywhere."""
    takes_time = [here and length > 0 for here, length in zip(present, duration, strict=True)]
    return fzn_sched_disjunctive_strict_opt(takes_time, start, duration)


def fzn_sched_disjunctive_strict_opt(
    present: Sequence[int], start: Sequence[int], duration: Sequence[int]
) -> bool:
    """A task of duration 0 may touch another task but not lie inside it."""
    in_order = sorted(_present_intervals(present, start, duration))
    return _none_negative(duration) and all(
        end <= next_begin for (_, end), (next_begin, _) in pairwise(in_order)
    )


def fzn_sched_cumulative(
    start: Sequence[int], duration: Sequence[int], demand: Sequence[int], capacity: int
) -> bool:
    return fzn_sched_cumulative_opt([1] * len(start), start, duration, demand, capacity)


def fzn_sched_cumulative_opt(
    present: Sequence[int],
    start: Sequence[int],
    duration: Sequence[int],
    demand: Sequence[int],
    capacity: int,
) -> bool:
    change_at: defaultdict[int, int] = defaultdict(int)
    for here, begin, length, amount in zip(present, start, duration, demand, strict=True):
        if here:
            change_at[begin] += amount
            change_at[begin + length] -= amount
    peak = max(accumulate((change_at[time] for time in sorted(change_at)), initial=0))
    fits = len(start) == 0 or peak <= capacity
    return fits and _none_negative(duration) and _none_negative(demand)


def fzn_sched_span(
    span_present: int,
    span_start: int,
    span_duration: int,
    present: Sequence[int],
    start: Sequence[int],
    duration: Sequence[int],
) -> bool:
    children = _present_intervals(present, start, duration)
    if not span_present:
        return not children and span_duration == 0
    return (
        len(children) > 0
        and span_start == min(begin for begin, _ in children)
        and span_start + span_duration == max(end for _, end in children)
    )


def fzn_sched_alternative(
    span_present: int,
    span_start: int,
    span_duration: int,
    present: Sequence[int],
    start: Sequence[int],
    duration: Sequence[int],
) -> bool:
    return sum(present) <= 1 and fzn_sched_span(
        span_present, span_start, span_duration, present, start, duration
    )


def _present_intervals(
    present: Sequence[int], start: Sequence[int], duration: Sequence[int]
) -> list[tuple[int, int]]:
    tasks = zip(present, start, duration, strict=True)
    return [(begin, begin + length) for here, begin, length in tasks if here]


def _none_negative(amounts: Sequence[int]) -> bool:
    return min(amounts, default=0) >= 0
