"""The predicates of `sched.mzn` on sequences and setups."""

from collections.abc import Sequence
from itertools import pairwise
from math import isqrt

Ints = Sequence[int]


def fzn_sched_sequence(position: Ints, present: Ints) -> bool:
    pairs = zip(position, present, strict=True)
    return _is_sequence(position) and all((place > 0) == here for place, here in pairs)


def fzn_sched_no_overlap(
    position: Ints,
    present: Ints,
    start: Ints,
    duration: Ints,
    kind: Ints,
    transition: Ints,
    direct: int,
) -> bool:
    if not fzn_sched_sequence(position, present) or min(duration, default=0) < 0:
        return False
    side = isqrt(len(transition))
    order = sorted((task for task, here in enumerate(present) if here), key=position.__getitem__)
    last_end: dict[int, int] = {}
    for task, following in pairwise(order):
        if direct:
            last_end.clear()
        last_end[kind[task] - 1] = start[task] + duration[task]
        column = kind[following] - 1
        if any(e + transition[k * side + column] > start[following] for k, e in last_end.items()):
            return False
    return True


def fzn_sched_transitions(
    present: Ints, start: Ints, duration: Ints, kind: Ints, transition: Ints
) -> bool:
    side, widest = isqrt(len(transition)), max(transition, default=0)
    tasks = zip(present, start, duration, kind, strict=True)
    rows = sorted((begin, begin + length, own - 1) for here, begin, length, own in tasks if here)
    for place, (begin, end, own) in enumerate(rows):
        for later in range(place + 1, len(rows)):
            other_begin, other_end, other = rows[later]
            if other_begin >= end + widest:
                break
            if (
                end + transition[own * side + other] > other_begin
                and other_end + transition[other * side + own] > begin
            ):
                return False
    return min(duration, default=0) >= 0


def fzn_sched_order(position: Ints, a: int, b: int, adjacent: int) -> bool:
    if (a and not position[a - 1]) or (b and not position[b - 1]):
        return _is_sequence(position)
    first = position[a - 1] if a else 0
    second = position[b - 1] if b else max(position, default=0) + 1
    return _is_sequence(position) and (first + 1 == second if adjacent else first < second)


def fzn_sched_neighbour(
    position: Ints, value: Ints, task: int, of_next: int, if_none: int, if_absent: int, result: int
) -> bool:
    wanted = position[task - 1] + (1 if of_next else -1)
    if position[task - 1] == 0:
        expected = if_absent
    else:
        expected = value[position.index(wanted)] if wanted and wanted in position else if_none
    return result == expected and _is_sequence(position)


def _is_sequence(position: Ints) -> bool:
    places = sorted(filter(None, position))
    return places == list(range(1, len(places) + 1))
