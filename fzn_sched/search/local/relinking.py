"""A small population of shop schedules, bred by path relinking (Peng, Lü and Cheng, 2015)."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from fzn_sched.search.local.dispatch import Dispatcher
from fzn_sched.search.local.project import Project
from fzn_sched.search.local.shop import Shop
from fzn_sched.search.local.tabu import TabuSearch

POPULATION = 5
# Tabu moves without improvement, for each job, after which a run ends.
PATIENCE_PER_JOB = 10
# Twins differ in rank, on average, by at most the number of jobs over this.
TWIN_SHARE = 300
# The interpreter's work for each job of a schedule that it handles.
JOB_WORK = 100


class Member(NamedTuple):
    makespan: int
    rank: list[int]
    modes: list[int]


class Relinking:
    """Each tabu run starts between two members. A weighted mean of their ranks keeps every order
    that they agree on, so it is always feasible."""

    def __init__(self, project: Project, random: Random) -> None:
        self._random = random
        self._count = len(project.jobs)
        self._shop = Shop(project)
        self._dispatcher = Dispatcher(self._shop, random.getrandbits(62))
        self._tabu = TabuSearch(self._shop, random.getrandbits(62))
        self._population: list[Member] = []
        self._size = POPULATION
        self._finished = True
        self._dispatched = 0
        self._twins = 0

    def makespan(self) -> int:
        return self._tabu.best

    def schedule(self) -> tuple[list[int], list[int]]:
        """The modes and starts that go with `makespan`."""
        return self._tabu.schedule()[1:]

    def adopt(self, modes: list[int], starts: list[int]) -> None:
        """Go on from a schedule that another method found."""
        self._tabu.load(sorted(range(self._count), key=starts.__getitem__), modes)
        self._finished = False

    def advance(self, work: int) -> int:
        """Search for about `work`, or to the end of a tabu run; return the work done."""
        began = self._shop.work
        if self._finished:
            self._begin_run()
        self._finished = self._tabu.run(work, PATIENCE_PER_JOB * self._count)
        if self._finished:
            self._admit()
        return self._shop.work - began + self._finished * JOB_WORK * self._count

    def _begin_run(self) -> None:
        if len(self._population) < self._size:
            self._dispatcher.dispatch(min(100, 25 * self._dispatched))
            self._dispatched += 1
            self._tabu.begin()
            return
        first, second = self._random.sample(self._population, 2)
        share = self._random.randint(30, 70)
        keys = [share * a + (100 - share) * b for a, b in zip(first.rank, second.rank, strict=True)]
        pairs = zip(first.modes, second.modes, strict=True)
        modes = [a if a == b or self._random.randrange(100) < share else b for a, b in pairs]
        self._tabu.load(sorted(range(self._count), key=keys.__getitem__), modes)

    def _admit(self) -> None:
        """The result replaces a near twin if it has one, and otherwise the worst member."""
        order, modes, starts = self._tabu.schedule()
        rank = [0] * self._count
        for place, job in enumerate(sorted(order, key=starts.__getitem__)):
            rank[job] = place
        child = Member(self._tabu.best, rank, modes)
        population = self._population
        twin = next((member for member in population if self._are_twins(member, child)), None)
        if twin is None:
            population.insert(0, child)
            self._twins = 0
        else:
            self._twins += 1
            if child.makespan <= twin.makespan:
                population[population.index(twin)] = child
        population.sort(key=lambda member: member.makespan)
        del population[self._size :]
        if self._twins > self._size or (
            len(population) == self._size and population[0].makespan == population[-1].makespan
        ):
            del population[1:]
            self._twins = 0
            self._size += 2

    def _are_twins(self, first: Member, second: Member) -> bool:
        drift = sum(abs(a - b) for a, b in zip(first.rank, second.rank, strict=True))
        return drift * TWIN_SHARE <= self._count**2
