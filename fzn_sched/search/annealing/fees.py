"""The objective as fees on the jobs' times and prices on their modes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from fzn_sched.model.model import Costs, Model
from fzn_sched.model.scheduling import Function
from fzn_sched.model.terms import Literal, negation
from fzn_sched.search.annealing.jobs import Jobs
from fzn_sched.search.annealing.plant import Fee, Time

# Clauses are followed back from a cost so far and so wide, to the modes and times that raise it.
MAX_STEPS, MAX_WIDTH = 4, 200


def add_fees(model: Model, jobs: Jobs, costs: Costs) -> None:
    """A cost that hangs on no time and no mode is left out."""
    fees: defaultdict[int, list[Fee]] = defaultdict(list)
    lengths = {
        task.duration[0]: jobs.times[task.start[0]].job
        for activity in model.activities
        for task in activity.tasks[:1]
        if task.start[0] in jobs.times
    }
    others = {}
    for view, weight in costs.weights.items():
        if view in jobs.times:
            time = jobs.times[view]
            fees[time.job].append(Fee(time.is_end, jobs.low((view, 0)) - time.offset, 0, weight))
        elif view in lengths:
            release = min(mode.release for mode in jobs.all[lengths[view]].modes)
            fees[lengths[view]] += Fee(True, release, 0, weight), Fee(False, release, 0, -weight)
        else:
            others[view] = weight
    for ((view, offset), _, function), weight in costs.functions:
        if view in jobs.times:
            time = jobs.times[view]
            time = time._replace(offset=time.offset + offset)
            fees[time.job] += _along(function, jobs.low((view, offset)), time, weight)
    prices = _prices(model, jobs, others)
    for (view, bound), price in prices.items():
        if view ^ 1 in jobs.times:
            time = jobs.times[view ^ 1]
            fees[time.job].append(Fee(time.is_end, -bound - time.offset, price, 0))
    for number, job in enumerate(jobs.all):
        # Jobs that share a literal pay its price once.
        modes = (m._replace(price=m.price + prices.pop(m.chosen, 0)) for m in job.modes)
        jobs.all[number] = job._replace(modes=tuple(modes), fees=tuple(fees[number]))


def _along(function: Function, low: int, time: Time, weight: int) -> Iterator[Fee]:
    """The function from `low` on."""
    _, offset, slope = next(piece for piece in reversed(function) if piece.since <= low)
    yield Fee(time.is_end, low - time.offset, weight * (offset + slope * low), weight * slope)
    for before, piece in pairwise(function):
        if piece.since > low:
            bend = piece.slope - before.slope
            jump = piece.offset - before.offset + bend * piece.since
            yield Fee(time.is_end, piece.since - time.offset, weight * jump, weight * bend)


def _prices(model: Model, jobs: Jobs, weights: dict[int, int]) -> Counter[Literal]:
    """How far each literal raises the weighted views above their least values."""
    prices: Counter[Literal] = Counter()
    premises: defaultdict[int, list[tuple[int, Literal]]] = defaultdict(list)
    for clause in model.clauses if weights else ():
        if len(clause) == 2:
            for (view, bound), other in (clause, clause[::-1]):
                premises[view].append((bound, negation(other)))
    for view, weight in weights.items():
        low = jobs.low((view, 0))
        bounds = {-low - 1, *(bound for bound, _ in premises[view ^ 1][:MAX_WIDTH] if -bound > low)}
        seen: set[Literal] = set()
        for bound in sorted(bounds):
            for literal in _implying((view ^ 1, bound), premises, seen, jobs):
                prices[literal] += weight * (-bound - low)
    return prices


def _implying(
    literal: Literal,
    premises: defaultdict[int, list[tuple[int, Literal]]],
    seen: set[Literal],
    jobs: Jobs,
) -> Iterator[Literal]:
    """The literal and those not yet `seen` that imply it, but none behind a bound on a time."""
    layer: Sequence[Literal] = [literal]
    for _ in range(MAX_STEPS):
        layer = [each for each in dict.fromkeys(layer) if each not in seen]
        seen.update(layer)
        yield from layer
        behind = (
            premise
            for view, bound in layer
            if view ^ 1 not in jobs.times
            for implied, premise in premises[view][:MAX_WIDTH]
            if implied <= bound
        )
        layer = list(islice(behind, MAX_WIDTH))
