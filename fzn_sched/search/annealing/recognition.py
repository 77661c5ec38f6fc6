"""From a model to its plant."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from fzn_sched.engine.engine import Engine
from fzn_sched.model.model import Costs, Model
from fzn_sched.model.scheduling import FOREVER, SetupCost
from fzn_sched.search.annealing.fees import add_fees
from fzn_sched.search.annealing.jobs import Jobs, UnsuitedError
from fzn_sched.search.annealing.plant import Plant
from fzn_sched.search.annealing.stations import Stations, Tour
from fzn_sched.search.annealing.waits import add_waits
from fzn_sched.search.local.project import MAX_TOTAL_TIME


def find_plant(model: Model, costs: Costs, engine: Engine) -> Plant | None:
    """None if the precedences have a cycle, a task fits no mode, the times are too large, or
    there is nothing to order or to gain. The engine must be at its root."""
    weights = dict(costs.weights)
    tours = list(_take_tours(model, weights))
    stations = Stations(model, engine, tours)
    try:
        jobs = Jobs(model, engine, stations)
        add_waits(model, jobs, [*weights, *(each.x[0] for each, _ in costs.functions)])
        graph = {n: [source.job for source, _ in job.waits] for n, job in enumerate(jobs.all)}
        order = tuple(TopologicalSorter(graph).static_order())
    except (UnsuitedError, CycleError):
        return None
    add_fees(model, jobs, costs._replace(weights=weights))
    plant = Plant(tuple(jobs.all), tuple(stations.all), order)
    costly = tours or any(job.fees or any(mode.price for mode in job.modes) for job in plant.jobs)
    return plant if costly and plant.stations and len(order) > 1 and _times_fit(plant) else None


def _take_tours(model: Model, weights: dict[int, int]) -> Iterator[Tour]:
    """The sums of setup costs that are part of the objective, whose look-ups leave `weights`. A
    budget on the same costs is a sum of its own, and must not count again."""
    sums = (each for each in model.constraints if isinstance(each, SetupCost))
    for tour in sorted(sums, key=lambda tour: -len(tour.addends)):
        first, view = tour.addends[0]
        weight = weights.get(view, 0) // first
        if all(weights.get(view) == weight * coefficient for coefficient, view in tour.addends):
            for _, view in tour.addends:
                del weights[view]
            yield tour, weight


def _times_fit(plant: Plant) -> bool:
    """The annealer adds times without checking for overflow."""
    widest = max(0, *(max(map(max, station.gaps)) for station in plant.stations))
    added = sum(
        widest
        + max(mode.least for mode in job.modes)
        + max((abs(before.offset - after.offset) for before, after in job.waits), default=0)
        for job in plant.jobs
    )
    fees = (fee for job in plant.jobs for fee in job.fees)
    return added <= MAX_TOTAL_TIME and all(abs(fee.since) <= FOREVER for fee in fees)
