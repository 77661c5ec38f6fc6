"""Ways to choose what to relax. Each takes the share to relax and returns numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import TypeAlias

from fzn_sched.model.constraints import Cumulative, Disjunctive
from fzn_sched.model.model import Model
from fzn_sched.model.scheduling import StateFunction
from fzn_sched.model.terms import holds_in, value_of

Chooser: TypeAlias = Callable[[float], Iterable[int]]


def at_random(random: Random, count: int, share: float) -> list[int]:
    return random.sample(range(count), min(count, round(count * share) + 1))


def in_a_row(random: Random, order: Sequence[int], share: float) -> Sequence[int]:
    """A stretch of `order`. It may hang over an end, so that the ends get their fair turn."""
    size = round(len(order) * share) + 1
    first = random.randint(-(size // 2), max(0, len(order) - size + size // 2))
    first = max(0, min(first, len(order) - size))
    return order[first : first + size]


class ActivityChoosers:
    """Choose activities, by their place in the solution last loaded."""

    def __init__(self, model: Model, random: Random) -> None:
        self._model = model
        self._random = random
        self._count = len(model.activities)
        self._activity_of = {t: n for n, a in enumerate(model.activities) for t in a.tasks}
        kinds = Disjunctive | Cumulative | StateFunction
        self._resources = [c for c in model.constraints if isinstance(c, kinds)]
        self._values: Sequence[int] = ()
        self._spans: dict[int, tuple[int, int]] = {}
        self._by_start: list[int] = []
        self._absent: list[int] = []

    def all(self) -> list[Chooser]:
        choosers: list[Chooser] = [self.scattered, self.window, self.two_windows, self.critical]
        return choosers + [self.by_resource] * (len(self._resources) > 2)

    def load(self, values: Sequence[int]) -> None:
        self._values = values
        self._spans = {
            number: (value_of(task.start, values), value_of(task.end, values))
            for number, ((task, *_), *_) in enumerate(self._model.activities)
            if holds_in(task.presence, values)
        }
        self._by_start = sorted(self._spans, key=self._spans.__getitem__)
        self._absent = [number for number in range(self._count) if number not in self._spans]

    def scattered(self, share: float) -> list[int]:
        return at_random(self._random, self._count, share)

    def window(self, share: float) -> list[int]:
        """Absent activities have no time, and join at random."""
        absent = [self._absent[n] for n in at_random(self._random, len(self._absent), share)]
        return [*in_a_row(self._random, self._by_start, share), *absent]

    def two_windows(self, share: float) -> list[int]:
        return self.window(share / 3) + self.window(share / 3) + self.scattered(share / 3)

    def by_resource(self, share: float) -> set[int]:
        chosen: set[int] = set()
        for resource in self._random.sample(self._resources, len(self._resources)):
            users = [t for t in resource.tasks if holds_in(t.presence, self._values)]
            users.sort(key=lambda task: value_of(task.start, self._values))
            left = share * self._count - len(chosen)
            if left <= 0:
                break
            numbers = [self._activity_of[task] for task in users]
            chosen.update(in_a_row(self._random, numbers, min(1, left / max(1, len(users)))))
        return chosen

    def critical(self, share: float) -> list[int]:
        """Part of a chain of activities that follow each other without a gap, up to the last."""
        ending_at: dict[int, list[int]] = {}
        for number, (start, end) in self._spans.items():
            if start < end:
                ending_at.setdefault(end, []).append(number)
        chain = []
        time = max(ending_at, default=0)
        while time in ending_at:
            chain.append(self._random.choice(ending_at[time]))
            time = self._spans[chain[-1]][0]
        part = in_a_row(self._random, chain, min(1, share * self._count / (2 * len(chain) + 1)))
        return [*part, *self.scattered(max(0, share - len(part) / self._count))]
