"""The predicates of `sched.mzn` on cumul and state functions, which are rebuilt from the tasks."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import isqrt

Ints = Sequence[int]


def fzn_sched_cumul_range(
    shape: Ints, present: Ints, start: Ints, duration: Ints, height: Ints, low: int, high: int
) -> bool:
    _, levels = _profile(shape, present, start, duration, height)
    return min(duration, default=0) >= 0 and max(0, low) <= min(levels) and max(levels) <= high


def fzn_sched_cumul_windows(
    shape: Ints,
    present: Ints,
    start: Ints,
    duration: Ints,
    height: Ints,
    window_present: Ints,
    window_start: Ints,
    window_duration: Ints,
    low: Ints,
    high: Ints,
) -> bool:
    times, levels = _profile(shape, present, start, duration, height)
    windows = zip(window_present, window_start, window_duration, low, high, strict=True)
    for here, begin, length, least, most in windows:
        seen = levels[bisect_right(times, begin) : bisect_left(times, begin + length) + 1]
        if here and length > 0 and not least <= min(seen) <= max(seen) <= most:
            return False
    return min([*levels, *duration, *window_duration]) >= 0


def fzn_sched_state(
    present: Ints,
    start: Ints,
    duration: Ints,
    state: Ints,
    align_start: Ints,
    align_end: Ints,
    limiter_present: Ints,
    limiter_start: Ints,
    limiter_duration: Ints,
    low: Ints,
    high: Ints,
    first_state: int,
    transition: Ints,
) -> bool:
    """The shortest segments that hold the tasks are the best that any state function can do."""
    side = isqrt(len(transition))
    if min([0, *duration, *limiter_duration]) < 0:
        return False
    if side and any(not 0 <= one - first_state < side for one in state):
        return False
    holders = [task for task, here in enumerate(present) if here and duration[task] > 0]
    starts: list[int] = []
    ends: list[int] = []
    states: list[int] = []
    segment_of = {}
    for task in sorted(holders, key=start.__getitem__):
        cell = (states[-1] - first_state) * side + state[task] - first_state if states else 0
        if not states or ends[-1] + (transition[cell] if side else 0) <= start[task]:
            starts.append(start[task])
            ends.append(start[task])
            states.append(state[task])
        elif states[-1] != state[task]:
            return False
        ends[-1] = max(ends[-1], start[task] + duration[task])
        segment_of[task] = len(states) - 1
    for task, segment in segment_of.items():
        if align_start[task] and start[task] != starts[segment]:
            return False
        if align_end[task] and start[task] + duration[task] != ends[segment]:
            return False
    limiters = zip(limiter_present, limiter_start, limiter_duration, low, high, strict=True)
    return all(
        least <= met <= most
        for here, begin, length, least, most in limiters
        if here and length > 0
        for met in states[bisect_right(ends, begin) : bisect_left(starts, begin + length)]
    )


def _profile(
    shape: Ints, present: Ints, start: Ints, duration: Ints, height: Ints
) -> tuple[list[int], list[int]]:
    """The times at which the level may change, and the level before the first and after each."""
    base = 0
    changes: Counter[int] = Counter()
    for form, here, begin, length, amount in zip(
        shape, present, start, duration, height, strict=True
    ):
        if here and form == 4:
            base += amount
        elif here:
            changes[begin + length if form == 2 else begin] += amount
            changes[begin + length] -= amount if form == 0 else 0
    times = sorted(changes)
    return times, list(accumulate((changes[time] for time in times), initial=base))
