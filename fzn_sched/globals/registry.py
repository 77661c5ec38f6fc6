"""Which propagators stand for each kind of constraint in the model."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from fzn_sched.engine.agenda import CHEAP
from fzn_sched.engine.engine import Engine
from fzn_sched.engine.logical import LogicalNetwork
from fzn_sched.globals.cumulative.post import post_cumulative
from fzn_sched.globals.disjunctive.post import post_disjunctive
from fzn_sched.globals.linear import LinearSum
from fzn_sched.globals.product import Multiplier
from fzn_sched.globals.reach import Reacher
from fzn_sched.model.constraints import Cumulative, Disjunctive, Linear, Product, Reach
from fzn_sched.model.model import Model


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


POSTERS: dict[type, Callable[[Engine, Any], None]] = {
    Linear: post_linear,
    Reach: post_reach,
    Product: post_product,
    Disjunctive: post_disjunctive,
    Cumulative: post_cumulative,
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
