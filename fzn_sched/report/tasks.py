"""The tasks of one solution, each once however many constraints mention it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fzn_sched.flatzinc.model import Value, Variable
from fzn_sched.report.names import Name, Names

# How many of a constraint's starts are asked for the array that a fixed one may belong to.
NEIGHBOURS = 50


class Pause(NamedTuple):
    """A stretch in which a calendar allows only `percent` of full speed."""

    since: int
    until: int
    percent: float


@dataclass(eq=False, slots=True)
class Task:
    """`end` is `start` if the duration is not known. From `ready` to `start`, breaks bar it."""

    number: int
    name: Name
    variable: Value
    start: int
    end: int
    ready: int
    notes: list[str] = field(default_factory=list)
    pauses: tuple[Pause, ...] = ()
    spans: bool = False


class Tasks:
    """`parents` maps the start of an alternative's option to that of the task it stands for."""

    def __init__(self, names: Names, parents: dict[Variable, Any], values: Sequence[int]) -> None:
        self.every: list[Task] = []
        self._names = names
        self._parents = parents
        self._values = values
        self._known: dict[tuple[Any, int], Task] = {}

    def value(self, value: Any) -> int:
        return self._values[value.index] if type(value) is Variable else int(value)

    def present(
        self, presences: list[Any] | None, starts: list[Any], durations: list[Any], owner: str
    ) -> Iterator[tuple[int, Task]]:
        """The present tasks, each with its place in the arrays of the constraint called `owner`."""
        for place, start in enumerate(starts):
            if presences is None or self.value(presences[place]):
                yield place, self._task(start, durations[place], starts, place, owner)

    def add(self, name: Name, start: Value, length: int) -> Task:
        time = self.value(start)
        task = Task(len(self.every), name, start, time, time + length, time)
        self.every.append(task)
        return task

    def _task(self, start: Any, duration: Any, starts: list[Any], place: int, owner: str) -> Task:
        own, start = start, self._parents.get(start, start)
        key = (start, self.value(duration))
        task = self._known.get(key)
        if task is None:
            names = self._names
            name = names.of(start) or names.of(own) or self._fixed_name(start, starts)
            if name is None and (length := names.of(duration)):
                name = Name(f"task of {length.text}", length.family)
            if name is None and isinstance(start, Variable):
                name = Name(f"task {place + 1} of {owner}", len(self.every))
            name = name or Name(f"fixed at {start}")
            task = self._known[key] = self.add(name, start, key[1])
        return task

    def _fixed_name(self, start: Variable | int, starts: list[Any]) -> Name | None:
        """A fixed start arrives as a number, which its neighbours' array may hold just once."""
        if isinstance(start, Variable):
            return None
        array = next(filter(None, map(self._names.array_of, starts[:NEIGHBOURS])), [])
        matches = self._names.constants_in(array).get(start, [])
        return matches[0] if len(matches) == 1 else None
