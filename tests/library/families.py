"""The families of cases, with how many of each a quick run takes."""

import os

from tests.library import resource_families as resources
from tests.library import task_families as tasks

EFFORT = int(os.environ.get("FZN_SCHED_TEST_EFFORT", "1"))

QUICK_SHARE = {
    tasks.expressions: 2,
    tasks.intensities: 2,
    tasks.calendars: 3,
    tasks.precedences: 2,
    tasks.reified_precedences: 1,
    tasks.relations: 3,
    tasks.reified_relations: 1,
    tasks.spans: 2,
    tasks.alternatives: 2,
    tasks.synchronizations: 1,
    tasks.isomorphisms: 3,
    resources.machines: 5,
    resources.machines_without_sequence: 2,
    resources.orders: 4,
    resources.neighbours: 2,
    resources.setup_costs: 2,
    resources.positions: 1,
    resources.renewables: 1,
    resources.tanks: 4,
    resources.windows: 3,
    resources.heights: 1,
    resources.states: 5,
    resources.bridged_states: 1,
    resources.mixtures: 1,
}
CASES = [(family, turn) for family, count in QUICK_SHARE.items() for turn in range(count * EFFORT)]
