"""The predicates of `sched.mzn` on single tasks and on groups."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from fzn_sched.check.scheduling import fzn_sched_span

Ints = Sequence[int]


def fzn_sched_precedence(
    a_present: int,
    a_start: int,
    a_duration: int,
    from_end: int,
    b_present: int,
    b_start: int,
    b_duration: int,
    to_end: int,
    delay: int,
) -> bool:
    in_order = a_start + from_end * a_duration + delay <= b_start + to_end * b_duration
    return in_order or not (a_present and b_present)


def fzn_sched_evaluate(
    present: int, start: int, duration: int, part: int, pieces: Ints, if_absent: int, result: int
) -> bool:
    time = (start, start + duration, duration)[part]
    return result == (_value(pieces, time) if present else if_absent)


def fzn_sched_intensity(
    present: int, start: int, duration: int, size: int, pieces: Ints, granularity: int
) -> bool:
    work = sum(value * length for value, length in _stretches(pieces, start, start + duration))
    return duration >= 0 and (not present or size == work // granularity)


def fzn_sched_forbid(present: int, start: int, duration: int, part: int, pieces: Ints) -> bool:
    if duration < 0 or not present:
        return duration >= 0
    if part < 2:
        return _value(pieces, start + part * (duration - 1)) != 0
    if duration == 0:
        return _value(pieces, start - 1) != 0 or _value(pieces, start) != 0
    return all(value != 0 for value, _ in _stretches(pieces, start, start + duration))


def fzn_sched_cover(
    parent_present: int,
    parent_start: int,
    parent_duration: int,
    present: Ints,
    start: Ints,
    duration: Ints,
) -> bool:
    length = parent_duration if parent_present else 0
    return min([parent_duration, *duration]) >= 0 and fzn_sched_span(
        parent_present, parent_start, length, present, start, duration
    )


def fzn_sched_choose(
    parent_present: int,
    parent_start: int,
    parent_duration: int,
    present: Ints,
    start: Ints,
    duration: Ints,
    count: int,
) -> bool:
    chosen = [times for here, *times in zip(present, start, duration, strict=True) if here]
    if min([count, parent_duration, *duration]) < 0:
        return False
    if not parent_present:
        return not chosen
    return len(chosen) == count > 0 and all(t == [parent_start, parent_duration] for t in chosen)


def fzn_sched_isomorphism(
    a_present: Ints,
    a_start: Ints,
    a_duration: Ints,
    b_present: Ints,
    b_start: Ints,
    b_duration: Ints,
    partner: Ints,
) -> bool:
    firsts = zip(a_present, a_start, a_duration, strict=True)
    seconds = list(zip(b_present, partner, b_start, b_duration, strict=True))
    wanted = [[place, *times] for place, (here, *times) in enumerate(firsts, 1) if here]
    return (
        min([0, *a_duration, *b_duration]) == 0
        and all(here or place == 0 for here, place, _, _ in seconds)
        and sorted(row for here, *row in seconds if here) == wanted
    )


def _piece(pieces: Ints, time: int) -> int:
    """Where the numbers of the piece with this time begin."""
    return 3 * bisect_right(range(3, len(pieces), 3), time, key=pieces.__getitem__)


def _value(pieces: Ints, time: int) -> int:
    at = _piece(pieces, time)
    return pieces[at + 1] + pieces[at + 2] * time


def _stretches(pieces: Ints, start: int, end: int) -> Iterator[tuple[int, int]]:
    """A step function's values over [start, end), each with how long it lasts."""
    while start < end:
        at = _piece(pieces, start)
        until = min(end, pieces[at + 3]) if at + 3 < len(pieces) else end
        yield pieces[at + 1], until - start
        start = until
