"""Posting the constraints on functions of time, each in both directions."""

from __future__ import annotations

from functools import lru_cache

from fzn_sched.engine.agenda import CHEAP
from fzn_sched.engine.engine import Engine
from fzn_sched.globals.functions.above import Epigraph
from fzn_sched.globals.functions.breaks import Avoidance, Breaks
from fzn_sched.globals.functions.curve import Curve
from fzn_sched.globals.functions.intensity import Progress
from fzn_sched.model.scheduling import AboveFunction, Forbidden, Intensity
from fzn_sched.model.terms import minus

# Many tasks share one calendar, and so one copy of it.
_curve = lru_cache(maxsize=1024)(Curve)
_breaks = lru_cache(maxsize=1024)(Breaks)


def post_above_function(engine: Engine, constraint: AboveFunction) -> None:
    x, y, function = constraint
    for side, direction in ((x, 1), (minus(x), -1)):
        rule = Epigraph(side, y, _curve(function, 1, direction))
        engine.add_propagator(rule, [side[0] ^ 1, y[0]], CHEAP)


def post_intensity(engine: Engine, constraint: Intensity) -> None:
    task, size, work, granularity = constraint
    for side, direction in ((task, 1), (task.mirrored(), -1)):
        curves = _curve(work, direction, direction), _curve(work, -direction, direction)
        views = [side.start[0] ^ 1, side.end[0] ^ 1, size[0], size[0] ^ 1]
        views += [task.duration[0], task.duration[0] ^ 1]
        engine.add_propagator(Progress(side, size, granularity, *curves), views, CHEAP)


def post_forbidden(engine: Engine, constraint: Forbidden) -> None:
    _, start, end, stretches = constraint
    for first, last, direction in ((start, end, 1), (minus(end), minus(start), -1)):
        rule = Avoidance(first, last, _breaks(stretches, direction))
        engine.add_propagator(rule, [last[0] ^ 1], CHEAP)
