"""The temperature and the weights of an annealer over time."""

from __future__ import annotations

from itertools import cycle
from math import exp
from typing import NamedTuple

from fzn_sched.search.annealing.annealer import Annealer
from fzn_sched.search.annealing.climate import Climate
from fzn_sched.search.annealing.plant import Plant


class Recipe(NamedTuple):
    """Over a round, the share of moves accepted uphill falls from `hot` to `cold`. To keep the
    schedule compact, ending a job later by the mean duration costs `pressure` temperatures."""

    hot: float
    cold: float
    pressure: float


RECIPES = (
    Recipe(0.02, 0.0001, 0.15),
    Recipe(0.003, 0.00003, 0.05),
    Recipe(0.1, 0.002, 0.25),
    Recipe(0.2, 0.05, 0.05),
)
# With a pull, most moves are slightly uphill, and far more of them must pass.
PULLED_RECIPES = (Recipe(0.2, 0.05, 0.05), Recipe(0.3, 0.03, 0.25))
# The annealer counts in steps of this much work.
WORK_PER_STEP = 2
# The steps of the first round for each job, and how much longer each round is than the last.
FIRST_ROUND, GROWTH = 30_000, 2.0
# The steps between two adjustments, and the most that one changes the logarithm of a weight.
SLICE, SLICE_PER_JOB, RESPONSE = 50_000, 500, 0.2
# The share of the time for which some deadline should be missed.
LATE_SHARE = 0.3


class Cooling:
    """The time limit is not known, so rounds get ever longer, and each starts from the best roster.
    A recipe is kept until a round with it finds nothing better, and the search has `stalled`."""

    def __init__(self, plant: Plant, annealer: Annealer) -> None:
        self.stalled = False
        self._annealer = annealer
        count = len(plant.jobs)
        self._mean_length = max(1, sum(job.modes[0].least for job in plant.jobs) / count)
        # Few moves change a makespan, so it is also felt as the mean of the ends.
        self._pull = plant.weight_of_maxima() / count
        self._recipes = cycle(PULLED_RECIPES if self._pull else RECIPES)
        self._recipe = next(self._recipes)
        self._slice = SLICE + SLICE_PER_JOB * count
        self._round = float(FIRST_ROUND * count)
        self._done = 0
        self._best_before = annealer.best_totals()
        self._hottest = 1 + abs(annealer.totals()[1])
        self._coldest = 0.1 * (self._pull or 1)
        self._temperature = self._hottest / count / 10
        self._penalty = 100 * self._temperature / self._mean_length

    def advance(self, work: int) -> int:
        """Anneal for about `work`, and return the work done."""
        slices = work // (WORK_PER_STEP * self._slice) + 1
        for _ in range(slices):
            if self._done >= self._round:
                self._begin_round()
            self._run_slice()
        return slices * self._slice * WORK_PER_STEP

    def _begin_round(self) -> None:
        best = self._annealer.best_totals()
        self.stalled = best == self._best_before
        if self.stalled:
            self._recipe = next(self._recipes)
        self._best_before = best
        self._annealer.return_to_best()
        self._done, self._round = 0, self._round * GROWTH

    def _run_slice(self) -> None:
        hot, cold, pressure = self._recipe
        pressure *= self._temperature / self._mean_length
        climate = Climate(self._temperature, self._penalty, self._pull, pressure)
        tries, late, fair, climbs = self._annealer.run(self._slice, climate)
        wanted = hot * (cold / hot) ** (self._done / self._round) * (fair + 1)
        self._done += self._slice
        self._temperature *= exp(RESPONSE * max(-1, 1 - climbs / wanted))
        self._temperature = min(max(self._temperature, self._coldest), self._hottest)
        self._penalty *= exp(RESPONSE * (late / (tries + 1) - LATE_SHARE))
        self._penalty = min(max(self._penalty, pressure), 1e6 * self._temperature)
