"""Rosters to start from: each an order of the jobs, and their modes and batches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fzn_sched.model.terms import holds_in, value_of
from fzn_sched.search.annealing.plant import NONE, Mode, Plant


class Listing(NamedTuple):
    order: list[int]
    modes: list[int]
    batches: list[int]


def first_listing(plant: Plant) -> Listing:
    """By the middle of each job's window, each in the mode whose stations are done first."""
    middles = [job.modes[0].release + job.modes[0].latest for job in plant.jobs]
    order = _in_order(plant, middles, [NONE] * len(middles))
    loads: Counter[int] = Counter()

    def finish(mode: Mode) -> tuple[bool, int]:
        busy = max((loads[use.station] for use in mode.uses), default=0)
        return mode.present, busy + 2 * mode.least

    modes = [0] * len(order)
    for job in order:
        own = plant.jobs[job].modes
        modes[job] = own.index(min(own, key=finish))
        for use in own[modes[job]].uses:
            loads[use.station] += own[modes[job]].least
    return Listing(order, modes, list(range(len(order))))


def listing_of(plant: Plant, values: Sequence[int]) -> Listing:
    modes, starts, families = [], [], []
    for job in plant.jobs:
        chosen = (n for n, mode in enumerate(job.modes) if holds_in(mode.chosen, values))
        modes.append(next(chosen, 0))
        mode = job.modes[modes[-1]]
        placed = job.start is not None and mode.present
        starts.append(value_of(job.start, values) if job.start and placed else job.modes[0].release)
        families.append(max((use.family for use in mode.uses), default=NONE))
    leaders: dict[tuple[int, int], int] = {}
    batches = [
        leaders.setdefault(key, job) for job, key in enumerate(zip(starts, families, strict=True))
    ]
    return Listing(_in_order(plant, starts, families), modes, batches)


def _in_order(plant: Plant, times: Sequence[int], families: Sequence[int]) -> list[int]:
    """By time as far as the precedences allow, and at one time by family."""
    ranks = [(time, 0) for time in times]
    for job in plant.order:
        for source, _ in plant.jobs[job].waits:
            time, depth = ranks[source.job]
            ranks[job] = max(ranks[job], (time, depth + 1))
    return sorted(plant.order, key=lambda job: (ranks[job], families[job]))
