"""What cumul and state functions mean on fixed values, after the same report."""

from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

from tests.library.definitions import MEANINGS, Interval, meaning

# Every time of every case is well inside this.
ALL_TIMES = range(-6, 16)
# And every time of a state function's tasks is from 0 to this.
STATE_HORIZON = 7
# The states to try where no matrix lists them.
PLAIN_STATES = (1, 2, 3)


def each(tasks, *values):
    """A row for each present task, of one or of an array, with its own or the common values."""
    keyed = tasks if isinstance(tasks, dict) else {None: tasks}
    return [
        (task, *(value[key] if isinstance(value, dict) else value for value in values))
        for key, task in keyed.items()
        if task
    ]


# A cumul function is a list of (from, until, height).
FOR_EVER = ALL_TIMES.stop


@meaning
def pulse(tasks, heights):
    return [(task.start, task.end, height) for task, height in each(tasks, heights)]


@meaning
def step_at_start(tasks, heights):
    return [(task.start, FOR_EVER, height) for task, height in each(tasks, heights)]


@meaning
def step_at_end(tasks, heights):
    return [(task.end, FOR_EVER, height) for task, height in each(tasks, heights)]


@meaning
def cumul_constant(height):
    return [(ALL_TIMES.start, FOR_EVER, height)]


@meaning
def cumul_value(function, time):
    return sum(height for start, end, height in function if start <= time < end)


@meaning
def cumul_range(function, low, high):
    return all(max(0, low) <= cumul_value(function, time) <= high for time in ALL_TIMES)


@meaning
def cumul_at_most(function, high):
    return cumul_range(function, 0, high)


@meaning
def cumul_at_least(function, low):
    return cumul_range(function, low, float("inf"))


def _height(part, task, own, if_absent=0):
    return cumul_value(own, getattr(task, part)) if task else if_absent


@meaning
def always_in(*arguments):
    if len(arguments) == 3:
        return [Limit(*row) for row in each(*arguments)]
    function, *windows = arguments
    return cumul_at_least(function, 0) and all(
        low <= cumul_value(function, time) <= high
        for task, low, high in each(*windows)
        for time in range(task.start, task.end)
    )


class Hold(NamedTuple):
    task: Interval
    state: int | None
    align_start: bool
    align_end: bool

    def is_met_by(self, start, end, state):
        return (
            self.state in (None, state)
            and (start == self.task.start if self.align_start else start <= self.task.start)
            and (end == self.task.end if self.align_end else end >= self.task.end)
        )


class Limit(NamedTuple):
    task: Interval
    low: int
    high: int

    def is_broken_by(self, start, end, state):
        return (
            start < self.task.end and self.task.start < end and not self.low <= state <= self.high
        )


@meaning
def always_equal(tasks, states, align_start=False, align_end=False):
    return [Hold(*row, align_start, align_end) for row in each(tasks, states)]


@meaning
def always_constant(tasks, align_start=False, align_end=False):
    return always_equal(tasks, None, align_start, align_end)


@meaning
def always_no_state(tasks):
    return always_in(tasks, float("inf"), float("inf"))


@cache
def _segmentations(transitions):
    """Numbers every state function. For each segment, the bits of the functions that have it."""
    gap = dict(transitions)
    states = sorted({state for state, _ in gap})
    functions = [()]
    for function in functions:
        for state in states:
            earliest = function[-1][1] + gap[function[-1][2], state] if function else 0
            for start, end in combinations(range(earliest, STATE_HORIZON + 1), 2):
                functions.append((*function, (start, end, state)))
    having = {}
    for number, function in enumerate(functions):
        for segment in function:
            if segment not in having:
                having[segment] = bytearray(len(functions) // 8 + 1)
            having[segment][number // 8] |= 1 << number % 8
    bits = {segment: int.from_bytes(flags, "little") for segment, flags in having.items()}
    return (1 << len(functions)) - 1, bits


@cache
def _functions_meeting(need, transitions):
    everything, having = _segmentations(transitions)
    holds = isinstance(need, Hold)
    found = 0
    for segment, functions in having.items():
        if need.is_met_by(*segment) if holds else need.is_broken_by(*segment):
            found |= functions
    return found if holds else everything & ~found


@meaning
def state_function(needs, transition=None):
    gap = transition or {(a, b): 0 for a in PLAIN_STATES for b in PLAIN_STATES}
    left = -1
    for need in needs:
        assert 0 <= need.task.start <= need.task.end <= STATE_HORIZON
        if need.task.length > 0:
            left &= _functions_meeting(need, tuple(gap.items()))
    return left != 0


MEANINGS["step"] = step_at_start
MEANINGS["height_at_start"] = partial(_height, "start")
MEANINGS["height_at_end"] = partial(_height, "end")
