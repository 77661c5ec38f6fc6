"""Posting a disjunctive: which rules run, in which order."""

from __future__ import annotations

from fzn_sched.engine.agenda import COSTLY, LAST, NORMAL
from fzn_sched.engine.engine import Engine
from fzn_sched.globals.disjunctive.detectable import DetectablePrecedences
from fzn_sched.globals.disjunctive.edge_finding import EdgeFinding
from fzn_sched.globals.disjunctive.not_last import NotLast
from fzn_sched.globals.disjunctive.overload import Overload
from fzn_sched.globals.tasks import Tasks, views_of
from fzn_sched.model.constraints import Disjunctive
from fzn_sched.model.terms import negation


def post_disjunctive(engine: Engine, constraint: Disjunctive) -> None:
    ordered = bool(constraint.orders)
    if ordered and len(constraint.tasks) == 2:
        return
    enforced = ordered or constraint.implied
    views = views_of(constraint.tasks)
    forward = Tasks(engine.store, constraint.tasks)
    backward = Tasks(engine.store, [task.mirrored() for task in constraint.tasks])
    reversed_orders = [negation(order) for order in constraint.orders]
    engine.add_propagator(Overload(forward), views, COSTLY, redundant=True)
    for tasks, orders in ((forward, constraint.orders), (backward, reversed_orders)):
        engine.add_propagator(DetectablePrecedences(tasks, orders), views, NORMAL, enforced)
        engine.add_propagator(EdgeFinding(tasks), views, LAST, redundant=True)
        engine.add_propagator(NotLast(tasks), views, LAST, redundant=True)
