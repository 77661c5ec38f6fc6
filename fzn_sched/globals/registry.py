"""Which propagators stand for each kind of constraint in the model."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from fzn_sched.engine.agenda import CHEAP, COSTLY, NORMAL
from fzn_sched.engine.engine import Engine
from fzn_sched.engine.logical import LogicalNetwork
from fzn_sched.globals.at_most_one import Exclusion
from fzn_sched.globals.circuit import Tour
from fzn_sched.globals.cumulative.post import post_cumulative
from fzn_sched.globals.disjunctive.edge_finding import EdgeFinding
from fzn_sched.globals.disjunctive.post import post_disjunctive
from fzn_sched.globals.linear import LinearSum
from fzn_sched.globals.matching import Matching
from fzn_sched.globals.product import Multiplier
from fzn_sched.globals.reach import Reacher
from fzn_sched.globals.regular import Automaton
from fzn_sched.globals.table import Supports
from fzn_sched.globals.tasks import Tasks, views_of
from fzn_sched.model.constraints import (
    AllDifferent,
    AtMostOne,
    Circuit,
    Column,
    Cumulative,
    Disjunctive,
    Linear,
    Product,
    Reach,
    Regular,
    Table,
    Task,
)
from fzn_sched.model.model import Model
from fzn_sched.model.terms import TRUE, constant, plus


def post_linear(engine: Engine, constraint: Linear) -> None:
    views = [view ^ 1 for _, view in constraint.addends]
    views.append(constraint.guard[0])
    engine.add_propagator(LinearSum(constraint), views, CHEAP)


def post_reach(engine: Engine, constraint: Reach) -> None:
    target = constraint.target[0]
    views = [target ^ 1, engine.presence_of(target)[0]]
    for chosen, term in constraint.candidates:
        views += (chosen[0] ^ 1, term[0])
    engine.add_propagator(Reacher(constraint), views, CHEAP)


def post_product(engine: Engine, constraint: Product) -> None:
    views = [view ^ side for view, _ in constraint for side in (0, 1)]
    engine.add_propagator(Multiplier(constraint), views, CHEAP)


def post_at_most_one(engine: Engine, constraint: AtMostOne) -> None:
    engine.add_propagator(Exclusion(constraint), [view for view, _ in constraint.literals], CHEAP)


def post_all_different(engine: Engine, constraint: AllDifferent) -> None:
    """On tasks of length 1, edge finding finds exactly the Hall intervals."""
    if constraint.by_matching:
        engine.add_propagator(Matching(constraint), _removals(constraint.columns), COSTLY)
        return
    tasks = [Task(term, constant(1), plus(term, 1), TRUE) for term in constraint.terms]
    for side in (tasks, [task.mirrored() for task in tasks]):
        rule = EdgeFinding(Tasks(engine.store, side))
        engine.add_propagator(rule, views_of(tasks), COSTLY, redundant=bool(constraint.columns))


def post_table(engine: Engine, constraint: Table) -> None:
    engine.add_propagator(Supports(constraint), _removals(constraint.columns), NORMAL)


def post_regular(engine: Engine, constraint: Regular) -> None:
    engine.add_propagator(Automaton(constraint), _removals(constraint.columns), NORMAL)


def post_circuit(engine: Engine, constraint: Circuit) -> None:
    views = _removals(constraint.successors)
    engine.add_propagator(Tour(constraint), views, COSTLY)


def _removals(columns: Iterable[Column]) -> list[int]:
    return [view ^ 1 for column in columns for _, (view, _) in column]


POSTERS: dict[type, Callable[[Engine, Any], None]] = {
    Linear: post_linear,
    Reach: post_reach,
    Product: post_product,
    Disjunctive: post_disjunctive,
    Cumulative: post_cumulative,
    AtMostOne: post_at_most_one,
    AllDifferent: post_all_different,
    Table: post_table,
    Regular: post_regular,
    Circuit: post_circuit,
}


def build_engine(model: Model, auditing: bool = False) -> Engine:
    """An engine of its own for `model`, with everything posted and not yet started."""
    logic = LogicalNetwork((presence for _, _, presence in model.variables), model.clauses)
    engine = Engine(model.variables, model.assumptions, logic, auditing)
    for clause in model.clauses:
        engine.add_clause(clause)
    for arc in model.arcs:
        engine.add_arc(*arc)
    for constraint in model.constraints:
        POSTERS[type(constraint)](engine, constraint)
    return engine
