"""Solving a model: which search runs when, and what a solution does to the next one."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import cycle
from random import Random

from fzn_sched.globals.registry import build_engine
from fzn_sched.model.constraints import Cumulative, Disjunctive
from fzn_sched.model.model import Model
from fzn_sched.model.plan import Restarts
from fzn_sched.model.terms import Literal, Term, at_least, at_most, minus, negation
from fzn_sched.search.activity import Activity
from fzn_sched.search.annotated import AnnotatedPhase
from fzn_sched.search.brancher import Search
from fzn_sched.search.chronological import Chronological
from fzn_sched.search.completion import Completion, Wishes
from fzn_sched.search.restarts import budgets

FREE_RESTARTS = Restarts(
    os.environ.get("RK", "luby"), int(os.environ.get("RS", 100)), float(os.environ.get("RB", 1.05))
)
# Free search on a model without tasks follows its annotation in one run of this many.
ANNOTATED_EVERY = 4


class Solver:
    """Iterate over `solutions()`. If it ends, there is no further (or better) solution, unless
    `engine.assumptions_matter`: then there is none within the model's assumptions."""

    def __init__(self, model: Model, free: bool, seed: int, auditing: bool = False) -> None:
        self.model = model
        self.engine = build_engine(model, auditing)
        self.restarts = 0
        self.objective_bound: int | None = None
        self._free = free or not model.plan.phases
        self._random = Random(seed)
        self._best: list[int] | None = None
        self._gain = 0
        store = self.engine.store
        self._wishes = Wishes(store)
        self._activity = Activity(store, _fixed_by_orders(model), self._random.getrandbits(62))
        self._activity.decay = float(os.environ.get("DECAY", 0.95))
        phases = [AnnotatedPhase(store, p, self._random.getrandbits(62)) for p in model.plan.phases]
        finish = [Chronological(store, model.tasks[::-1]), Completion(store, _last_resort(model))]
        self._by_activity = Search(self.engine, [self._wishes, self._activity, *finish])
        self._annotated = Search(self.engine, [self._wishes, *phases, self._activity, *finish])
        self._dive = Search(self.engine, [self._wishes, *finish])

    def solutions(self) -> Iterator[list[int]]:
        """Each solution once, or ever better ones, as the values of the model's variables."""
        engine = self.engine
        engine.start()
        searches = self._searches()
        limits = budgets(FREE_RESTARTS if self._free else self.model.plan.restarts)
        limit = next(limits)
        while not engine.exhausted:
            self._note_bound()
            self._wishes.wish(self._next_wishes())
            search = next(searches)
            engine.agenda.hurried = search is self._dive
            if search.run(limit):
                values = engine.values()
                if self.model.objective is not None:
                    self._activity.follow_solution()
                yield values
                self._exclude(values)
            else:
                self.restarts += 1
                self._gain = 0
                limit = next(limits)

    def statistics(self) -> dict[str, int]:
        """Counts so far, under MiniZinc's standard names."""
        return {
            "variables": len(self.model.variables) - 1,
            "propagators": len(self.model.constraints),
            "nodes": self.engine.decisions,
            "failures": self.engine.conflicts,
            "restarts": self.restarts,
            "propagations": self.engine.propagations,
            "peakDepth": self.engine.deepest,
        }

    def _searches(self) -> Iterator[Search]:
        while not self._free:
            yield self._annotated
        openers = [self._by_activity]
        if self.model.plan.phases:
            openers.insert(0, self._annotated)
        if self.model.tasks:
            openers.insert(0, self._dive)
        for search in cycle(openers):
            if self._best is not None:
                break
            yield search
        if self.model.tasks or not self.model.plan.phases:
            yield from cycle([self._by_activity])
        yield from cycle([self._annotated] + [self._by_activity] * (ANNOTATED_EVERY - 1))

    def _next_wishes(self) -> list[Literal]:
        """Decisions to try first. Each run may refute them, so they never cost completeness."""
        plan, objective = self.model.plan, self.model.objective
        wanted: list[tuple[Term, int]] = []
        if self._best is None:
            wanted += plan.warm_start
            if plan.relaxation and plan.relaxation.initial:
                wanted += zip(plan.relaxation.terms, plan.relaxation.initial, strict=True)
        elif plan.relaxation and not self._free:
            for term in plan.relaxation.terms:
                if self._random.randrange(100) < plan.relaxation.percent:
                    wanted.append((term, value_of(term, self._best)))
        wishes = [side(term, value) for term, value in wanted for side in (at_least, at_most)]
        if self._free and self._gain and objective and self._best:
            # Asking for twice the last gain crosses a wide range in few solutions.
            wishes.append(at_most(objective, value_of(objective, self._best) - 2 * self._gain))
        return wishes

    def _exclude(self, values: list[int]) -> None:
        objective = self.model.objective
        if objective is not None:
            value = value_of(objective, values)
            self._gain = value_of(objective, self._best) - value if self._best else 0
            self.engine.add_clause([at_most(objective, value - 1)])
        else:
            self.engine.add_clause(self._differences(values))
        self._best = values

    def _differences(self, values: list[int]) -> Iterator[Literal]:
        for term in self.model.shown:
            presence = self.model.variables[term[0] >> 1][2]
            if value_of((presence[0], 0), values) <= presence[1]:
                value = value_of(term, values)
                yield from (negation(presence), at_most(term, value - 1), at_least(term, value + 1))

    def _note_bound(self) -> None:
        if self.model.objective is not None and not self.model.assumptions:
            self.engine.restart()
            self.objective_bound = -self.engine.upper_bound(minus(self.model.objective))


def value_of(term: Term, values: list[int]) -> int:
    view, offset = term
    return offset - values[view >> 1] if view & 1 else offset + values[view >> 1]


def _fixed_by_orders(model: Model) -> set[int]:
    """The views not worth branching on, since order literals say all that matters about them."""
    if os.environ.get("ALLATOMS"):
        return set()
    ordered = False
    views = {view for task in model.tasks for view in (task.start[0], task.end[0])}
    for constraint in model.constraints:
        if isinstance(constraint, Disjunctive) and constraint.orders:
            ordered = True
        elif isinstance(constraint, Disjunctive | Cumulative):
            views -= {view for task in constraint.tasks for view in (task.start[0], task.end[0])}
    return views if ordered else set()


def _last_resort(model: Model) -> list[int]:
    """Every variable, in the order made, but the objective last and in its own direction."""
    objective = model.objective[0] if model.objective else 0
    views = [view for view in range(2, 2 * len(model.variables), 2) if view != objective & ~1]
    # The second pass is for optional variables whose presence hangs on the objective.
    return [*views, objective, *views]
