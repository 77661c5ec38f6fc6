"""Resources in one solution: who uses them when, with what setups, load and states."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from fzn_sched.report.tasks import Task

Matrix = dict[tuple[int, int], int]


class Use(NamedTuple):
    """`kind` is the task's type for setups, or its state."""

    task: Task
    note: str = ""
    kind: int | None = None


class Hold(NamedTuple):
    """The `waiting` tasks could start no earlier, because of those `holding` the resource."""

    waiting: list[Task]
    holding: list[Task]


class Change(NamedTuple):
    time: int
    amount: int
    task: Task | None


class Limit(NamedTuple):
    """It holds at all times if there is no `window`."""

    low: int | None
    high: int | None
    window: tuple[int, int] | None = None


@dataclass
class Resource:
    """`load` lists (time, level from then on), after `first_level`; a segment ends in its state."""

    name: str
    uses: list[Use]
    setups: list[tuple[int, int]] = field(default_factory=list)
    first_level: int = 0
    load: list[tuple[int, int]] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)
    segments: list[tuple[int, int, int]] | None = None
    holds: list[Hold] = field(default_factory=list)

    def starts(self) -> set[object]:
        """Those of the tasks that take up time."""
        return {use.task.variable for use in self.uses if use.task.end > use.task.start}


def machine(name: str, uses: list[Use], transitions: Matrix | None = None) -> Resource:
    resource = Resource(name, uses)
    # Without setups, a task of no length may lie inside another.
    busy = [use for use in uses if transitions or use.task.end > use.task.start]
    for first, second in pairwise(sorted(busy, key=lambda use: (use.task.start, use.task.end))):
        setup = transitions[first.kind or 0, second.kind or 0] if transitions else 0
        if setup:
            resource.setups.append((first.task.end, first.task.end + setup))
        if first.task.end + setup >= second.task.ready:
            resource.holds.append(Hold([second.task], [first.task]))
    return resource


def loaded(
    name: str, uses: list[Use], first_level: int, changes: list[Change], limits: list[Limit]
) -> Resource:
    resource = Resource(name, uses, first_level=first_level, limits=limits)
    always = [limit for limit in limits if limit.window is None]
    floor = max((limit.low for limit in always if limit.low is not None), default=0)
    ceiling = min((limit.high for limit in always if limit.high is not None), default=float("inf"))
    by_time: defaultdict[int, list[Change]] = defaultdict(list)
    for change in changes:
        by_time[change.time].append(change)
    level = first_level
    for time in sorted(by_time):
        rising = [(amount, task) for _, amount, task in by_time[time] if task and amount > 0]
        falling = [(amount, task) for _, amount, task in by_time[time] if task and amount < 0]
        for own, opposite in ((rising, falling), (falling, rising)) if rising and falling else ():
            if waiting := [task for amount, task in own if not floor <= level + amount <= ceiling]:
                resource.holds.append(Hold(waiting, [task for _, task in opposite]))
        if total := sum(change.amount for change in by_time[time]):
            level += total
            resource.load.append((time, level))
    return resource


def state_function(
    name: str, uses: list[Use], transitions: Matrix, bars: list[tuple[Task, range]]
) -> Resource:
    """The segments are the shortest that hold the tasks, as in `state_segments`.

    Each of the `bars` is a task, and the only states that it allows.
    """
    resource = Resource(name, uses)
    segments: list[tuple[int, int, int]] = []
    members: list[list[Task]] = []
    for task, _, state in sorted(uses, key=lambda use: use.task.start):
        if state is None:
            continue
        since, until, last = segments[-1] if segments else (0, 0, None)
        setup = 0 if last is None else transitions.get((last, state), 0)
        if state == last and task.start < until + setup:
            segments[-1] = (since, max(until, task.end), state)
            members[-1].append(task)
            continue
        if setup:
            resource.setups.append((until, until + setup))
        segments.append((task.start, task.end, state))
        members.append([task])
    for (first, earlier), (second, later) in pairwise(zip(segments, members, strict=True)):
        free = first[1] + transitions.get((first[2], second[2]), 0)
        waiting = [task for task in later if task.ready <= free]
        resource.holds.append(Hold(waiting, [task for task in earlier if task.end == first[1]]))
    for bar, allowed in bars:
        after = bisect_left(segments, (bar.end,))
        if bar.end > bar.start and after < len(segments) and segments[after][2] not in allowed:
            waiting = [task for task in members[after] if task.ready <= bar.end]
            resource.holds.append(Hold(waiting, [bar]))
    resource.segments = segments
    return resource
