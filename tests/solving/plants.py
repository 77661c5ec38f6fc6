"""Seeded random plants that use the predicates behind sched.mzn, too large for brute force.

Every time is a multiple of `scale`, and the objective is the first variable.
"""

import random

from root import Sketch

KINDS = 3


class Plant(Sketch):
    def __init__(self, seed, jobs, steps=2, scale=1):
        super().__init__()
        self.random, self.scale = random.Random(seed), scale
        self.horizon = 16 * jobs * steps * scale
        self.makespan = self.between(0, self.horizon)
        self.present = [True] * jobs
        self.starts = [[self.between(0, self.horizon) for _ in range(jobs)] for _ in range(steps)]
        self.durations = [[self.time(1, 9) for _ in range(jobs)] for _ in range(steps)]
        self.kinds = [self.random.randint(1, KINDS) for _ in range(jobs)]

    def time(self, low, high):
        return self.random.randint(low, high) * self.scale

    def step(self, step):
        return self.present, self.starts[step], self.durations[step]

    def matrix(self, low, high):
        cells = range(KINDS * KINDS)
        return [self.time(low, high) * bool(cell % (KINDS + 1)) for cell in cells]

    def finished(self):
        followers = [*self.starts[1:], [self.makespan] * len(self.present)]
        for row in zip(self.starts, self.durations, followers, strict=True):
            for start, duration, following in zip(*row, strict=True):
                self.post("int_lin_le", [1, 1, -1], [start, duration, following], 0)
        return self.flatzinc(f"minimize {self.makespan}")


def machine(plant, step):
    plant.post("fzn_sched_disjunctive_opt", *plant.step(step))


def crew(plant, step):
    demands = [plant.random.randint(1, 4) for _ in plant.present]
    plant.post("fzn_sched_cumulative_opt", *plant.step(step), demands, 5)


def setups(plant, step):
    plant.post("fzn_sched_transitions", *plant.step(step), plant.kinds, plant.matrix(1, 6))


def sequence(plant, step):
    """Setups between neighbours only, and two jobs that must be neighbours."""
    positions = [plant.between(1, len(plant.present)) for _ in plant.present]
    gaps = plant.matrix(0, 7)
    plant.post("fzn_sched_no_overlap", positions, *plant.step(step), plant.kinds, gaps, True)
    plant.post("fzn_sched_order", positions, 1, 2, True)


def oven(plant, step):
    """Jobs of one kind may share a batch, which they enter together."""
    count = len(plant.present)
    holders = *plant.step(step), plant.kinds, [True] * count, [False] * count
    plant.post("fzn_sched_state", *holders, [], [], [], [], [], 1, plant.matrix(2, 4))
    plant.post("fzn_sched_cumulative_opt", *plant.step(step), [1] * count, 2)


def tank(plant, step):
    """A job fills the tank as it ends this step, and drains it as it starts the next."""
    machine(plant, step)
    amounts = [plant.random.randint(2, 5) for _ in plant.present]
    columns = [a + b for a, b in zip(plant.step(step), plant.step(step + 1), strict=True)]
    shapes = [2] * len(amounts) + [1] * len(amounts)
    plant.post("fzn_sched_cumul_range", shapes, *columns, amounts + [-a for a in amounts], 0, 5)


def calendar(plant, step):
    """Work stops for the breaks, and cannot start in one."""
    pieces = [0, 1, 0]
    for day in range(1, 6):
        pieces += [(9 * day - 2) * plant.scale, 0, 0, 9 * day * plant.scale, 1, 0]
    sizes = plant.durations[step]
    plant.durations[step] = [plant.between(0, 20 * plant.scale) for _ in sizes]
    for *task, size in zip(*plant.step(step), sizes, strict=True):
        plant.post("fzn_sched_intensity", *task, size, pieces, 1)
        plant.post("fzn_sched_forbid", *task, 0, pieces)
    machine(plant, step)


FEATURES = [setups, sequence, oven, tank, calendar]


def flow_line(seed, jobs, stages, scale=1):
    """Each of `stages` constrains one step of all the jobs. A tank must not be the last."""
    plant = Plant(seed, jobs, len(stages), scale)
    for step in reversed(range(len(stages))):
        stages[step](plant, step)
    return plant.finished()
