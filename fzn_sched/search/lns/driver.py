"""Self-adapting large neighbourhood search (Laborie and Godard, MISTA 2007)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from random import Random

from fzn_sched.engine.scope import Scope
from fzn_sched.model.model import Model
from fzn_sched.model.plan import Phase
from fzn_sched.model.terms import TRUE, ZERO, Term, at_least, at_most, value_of
from fzn_sched.search.lns.keepers import PartialOrder
from fzn_sched.search.lns.neighbourhoods import ActivityChoosers, Chooser, at_random, in_a_row
from fzn_sched.search.pool import Pool
from fzn_sched.search.workbench import Workbench

CONFLICTS = 100
MAX_SOLUTIONS = 10
GROWTH = 1.06
# The share of steps that may move to a different solution that is no better.
SIDEWAYS = 0.5
SCATTER = 30
MEMORY = 0.95
# The interpreter's work for each variable of a solution that it copies.
VALUE_WORK = 10


@dataclass
class Neighbourhood:
    """`share` grows when a step runs out of solutions and shrinks when it runs out of conflicts."""

    choose: Chooser
    keep_all_but: Callable[[Iterable[int]], None]
    share: float = 0.15
    successes: float = 1.0
    work: float = 1.0


class NeighbourhoodSearch:
    """Walks from the best solution through ones no worse. A neighbourhood is picked as often as
    it has lately paid for its work."""

    name = "neighbourhood search"

    def __init__(self, model: Model, pool: Pool, bench: Workbench, random: Random) -> None:
        self.successes = 0
        self.finished = False
        self._pool = pool
        self._bench = bench
        self._random = random
        self._objective = model.objective or ZERO
        self._scope = Scope(bench.engine)
        self._search = bench.search(bench.activity)
        self._order = PartialOrder(model, self._scope, random.getrandbits(62))
        self._choosers = ActivityChoosers(model, random)
        self._decisions = _decision_variables(model)
        self._current: list[int] = []
        self._copying = 0
        count = len(self._decisions)
        self._neighbourhoods = [
            Neighbourhood(partial(at_random, random, count), self._keep_values),
            Neighbourhood(partial(in_a_row, random, range(count)), self._keep_values),
        ]
        if model.activities:
            keep = self._order.keep_all_but
            self._neighbourhoods += [Neighbourhood(c, keep) for c in self._choosers.all()]

    def step(self, work: int) -> int:
        engine, pool = self._bench.engine, self._pool
        began = engine.work + self._copying
        best = pool.best
        if best and (not self._current or self._value(best) < self._value(self._current)):
            self._move_to(best)
        while engine.work + self._copying - began < work and pool.best is best:
            rates = [n.successes / n.work for n in self._neighbourhoods]
            weights = [rate + 0.1 * max(rates) for rate in rates]
            self._explore(self._random.choices(self._neighbourhoods, weights)[0])
        return engine.work + self._copying - began

    def _explore(self, neighbourhood: Neighbourhood) -> None:
        engine, scope = self._bench.engine, self._scope
        began, conflicts = engine.work, engine.conflicts
        value = self._value(self._current)
        sideways = self._random.random() < SIDEWAYS
        scope.enter()
        scope.impose_all([at_most(self._objective, value - (not sideways))])
        neighbourhood.keep_all_but(neighbourhood.choose(neighbourhood.share))
        scope.settle()
        self._search.forget()
        if sideways:
            self._search.run(0)
            self._bench.activity.scatter(SCATTER)
        found, solutions = None, 0
        while self._search.run(conflicts + CONFLICTS - engine.conflicts):
            found = engine.values()
            self._bench.follow(found)
            self._copying += VALUE_WORK * len(found)
            scope.impose_all([at_most(self._objective, self._value(found) - 1)])
            solutions += 1
            if solutions == MAX_SOLUTIONS:
                break
        factor = GROWTH if engine.exhausted else 1 / GROWTH
        scope.leave()
        if found:
            self._move_to(found)
            self.successes += self._pool.offer(found)
        elif sideways:
            self._bench.follow(self._current)
        self._copying += VALUE_WORK * len(self._current) + 3000
        neighbourhood.share = min(0.95, max(0.002, neighbourhood.share * factor))
        neighbourhood.successes = MEMORY * neighbourhood.successes + 0.002
        neighbourhood.successes += self._value(self._current) < value
        neighbourhood.work = MEMORY * neighbourhood.work + engine.work - began + 1

    def _value(self, values: list[int]) -> int:
        return value_of(self._objective, values)

    def _move_to(self, values: list[int]) -> None:
        self._current = values
        self._bench.follow(values)
        self._order.load(values)
        self._choosers.load(values)

    def _keep_values(self, relaxed: Iterable[int]) -> None:
        free = set(relaxed)
        kept = [term for number, term in enumerate(self._decisions) if number not in free]
        self._copying += 10 * VALUE_WORK * len(kept)
        values = self._current
        self._scope.impose_all(
            side(term, value_of(term, values)) for term in kept for side in (at_least, at_most)
        )


def _decision_variables(model: Model) -> list[Term]:
    """What the model itself would relax or branch on, or else what it prints."""
    plan = model.plan
    phases = [phase for phase in plan.phases if isinstance(phase, Phase)]
    searched = [variable.term for phase in phases for variable in phase.variables]
    terms = plan.relaxation.terms if plan.relaxation else searched or model.shown
    objective = (model.objective or ZERO)[0]
    variables = dict.fromkeys(
        view >> 1 for view, _ in terms if view >> 1 not in (0, objective >> 1)
    )
    return [(2 * variable, 0) for variable in variables if model.variables[variable][2] == TRUE]
