"""Posting a disjunctive: which rules run, in which order."""

from __future__ import annotations

from collections import Counter

from fzn_sched.engine.agenda import COSTLY, LAST, NORMAL
from fzn_sched.engine.engine import Engine
from fzn_sched.globals.disjunctive.detectable import DetectablePrecedences
from fzn_sched.globals.disjunctive.edge_finding import EdgeFinding
from fzn_sched.globals.disjunctive.energy_precedence import EnergyPrecedence
from fzn_sched.globals.disjunctive.not_last import NotLast
from fzn_sched.globals.disjunctive.overload import Overload
from fzn_sched.globals.disjunctive.setup_overload import SetupOverload
from fzn_sched.globals.separation import Separation
from fzn_sched.globals.tasks import MAX_TASKS_FOR_QUADRATIC_RULES, Tasks, views_of
from fzn_sched.model.constraints import Disjunctive, Setups, Task
from fzn_sched.model.terms import negation, plus


def post_disjunctive(engine: Engine, constraint: Disjunctive) -> None:
    tasks, orders, setups = constraint.tasks, constraint.orders, constraint.setups
    if orders and len(tasks) == 2:
        return
    enforced = bool(orders or constraint.implied or setups)
    views = views_of(tasks)
    if setups:
        tasks, setups = _padded(tasks, setups)
    forward = Tasks(engine.store, tasks)
    backward = Tasks(engine.store, [task.mirrored() for task in tasks])
    sides = [
        (forward, orders, setups),
        (backward, tuple(negation(order) for order in orders), setups and setups.mirrored()),
    ]
    quadratic = len(tasks) <= MAX_TASKS_FOR_QUADRATIC_RULES
    engine.add_propagator(Overload(forward), views, COSTLY, redundant=True)
    if setups and quadratic:
        engine.add_propagator(SetupOverload(forward, setups), views, LAST, redundant=True)
    for side, own_orders, gaps in sides:
        if gaps and not orders:
            engine.add_propagator(Separation(side, gaps, (), ()), views, NORMAL)
        engine.add_propagator(DetectablePrecedences(side, own_orders), views, NORMAL, enforced)
        engine.add_propagator(EdgeFinding(side), views, LAST, redundant=True)
        engine.add_propagator(NotLast(side), views, LAST, redundant=True)
        if gaps and quadratic:
            engine.add_propagator(EnergyPrecedence(side, gaps, own_orders), views, LAST, True)


def _padded(tasks: tuple[Task, ...], setups: Setups) -> tuple[tuple[Task, ...], Setups]:
    """Each task takes in the least setup that can follow it, so that every rule counts it."""
    counts = Counter(setups.kinds)
    pads = [
        min(gap for other, gap in enumerate(row) if other != kind or counts[kind] > 1)
        for kind, row in enumerate(setups.gaps)
    ]
    longer = tuple(
        Task(start, plus(duration, pads[kind]), plus(end, pads[kind]), presence)
        for (start, duration, end, presence), kind in zip(tasks, setups.kinds, strict=True)
    )
    gaps = tuple(
        tuple(max(0, gap - pad) for gap in row) for row, pad in zip(setups.gaps, pads, strict=True)
    )
    return longer, Setups(setups.kinds, gaps)
