"""Flow lines with stages that have a choice, and with objectives other than the makespan."""

import plants
from plants import KINDS


class CostedPlant(plants.Plant):
    """`costs` are (weight, variable). The objective is still the first variable."""

    def __init__(self, seed, jobs, stages, costs, scale=1):
        super().__init__(seed, jobs, len(stages), scale)
        self.declarations[0] = self.declarations[0].replace(str(self.horizon), str(self.most()))
        self.objective, self.makespan = self.makespan, self.between(0, self.horizon)
        self.costs = []
        for cost in costs:
            if cost is rejection:
                cost(self)
        for step in reversed(range(len(stages))):
            stages[step](self, step)
        for cost in costs:
            if cost is not rejection:
                cost(self)

    def most(self):
        return 100 * self.horizon

    def last_tasks(self):
        return zip(*self.step(-1), strict=True)

    def text(self):
        weights, variables = map(list, zip(*self.costs, strict=True))
        self.post("int_lin_eq", [*weights, -1], [*variables, self.objective], 0)
        for step in range(1, len(self.starts)):
            for job, present in enumerate(self.present):
                first = present, self.starts[step - 1][job], self.durations[step - 1][job]
                second = present, self.starts[step][job], self.durations[step][job]
                self.post("fzn_sched_precedence", *first, True, *second, False, self.time(0, 1))
        return self.flatzinc(f"minimize {self.objective}")


def parallel(plant, step):
    """Two unrelated machines with setups. The second charges for each job."""
    options = [[], []]
    for job, present in enumerate(plant.present):
        plant.durations[step][job] = plant.between(0, 9 * plant.scale)
        own = [(plant.boolean(), plant.between(0, plant.horizon), plant.time(1, 9)) for _ in "ab"]
        parent = present, plant.starts[step][job], plant.durations[step][job]
        plant.post("fzn_sched_choose", *parent, *map(list, zip(*own, strict=True)), 1)
        for users, option in zip(options, own, strict=True):
            users.append(option)
        plant.costs.append((plant.time(1, 4), plant.between(0, 1)))
        plant.post("bool2int", own[1][0], plant.costs[-1][1])
    for users in options:
        columns = map(list, zip(*users, strict=True))
        plant.post("fzn_sched_transitions", *columns, plant.kinds, plant.matrix(2, 4))


def batches(plant, step):
    """Jobs of one kind go in and come out together, if their baking times allow."""
    count, least = len(plant.present), plant.durations[step]
    plant.durations[step] = [plant.between(time, time + 4 * plant.scale) for time in least]
    holders = *plant.step(step), plant.kinds, [True] * count, [True] * count
    plant.post("fzn_sched_state", *holders, [], [], [], [], [], 1, plant.matrix(2, 4))
    sizes = [plant.random.randint(1, 3) for _ in least]
    plant.post("fzn_sched_cumulative_opt", *plant.step(step), sizes, 5)


def states(plant, step):
    """Jobs of one kind overlap freely."""
    unaligned = [False] * len(plant.present)
    holders = *plant.step(step), plant.kinds, unaligned, unaligned
    plant.post("fzn_sched_state", *holders, [], [], [], [], [], 1, plant.matrix(2, 4))


def unbroken(plant, step):
    """No job runs across a break."""
    pieces = [0, 1, 0]
    for day in range(1, 6):
        pieces += [(12 * day - 2) * plant.scale, 0, 0, 12 * day * plant.scale, 1, 0]
    for task in zip(*plant.step(step), strict=True):
        plant.post("fzn_sched_forbid", *task, plant.random.choice([1, 2]), pieces)
    plants.machine(plant, step)


def changeovers(plant, step):
    """A machine that pays for each change of kind, read from the next job or the one before."""
    positions = [plant.between(0, len(plant.present)) for _ in plant.present]
    plant.positions = positions
    gaps, of_next = plant.matrix(0, 3), plant.random.random() < 0.5
    plant.post("fzn_sched_no_overlap", positions, *plant.step(step), plant.kinds, gaps, True)
    for task in range(1, len(positions) + 1):
        kind, cost = plant.between(1, KINDS + 2), plant.between(0, 9 * plant.scale)
        lookup = positions, plant.kinds, task, of_next, KINDS + 1, KINDS + 2, kind
        plant.post("fzn_sched_neighbour", *lookup)
        plant.post("array_int_element", kind, [plant.time(0, 9) for _ in range(KINDS + 2)], cost)
        plant.costs.append((2, cost))


def makespan(plant):
    for task in plant.last_tasks():
        plant.post("fzn_sched_precedence", *task, True, True, plant.makespan, 0, False, 0)
    plant.costs.append((3, plant.makespan))


def completion(plant):
    for _, start, duration in plant.last_tasks():
        weight = plant.random.randint(1, 3)
        plant.costs += [(weight, start)] + [(weight, duration)] * isinstance(duration, str)


def tardiness(plant):
    for _, start, duration in plant.last_tasks():
        lateness, tardy = (
            plant.between(-plant.horizon, plant.horizon),
            plant.between(0, plant.horizon),
        )
        plant.post("int_lin_eq", [1, 1, -1], [start, duration, lateness], plant.time(5, 25))
        plant.post("int_max", lateness, 0, tardy)
        plant.costs.append((plant.random.randint(1, 3), tardy))


def late_jobs(plant):
    for _, start, duration in plant.last_tasks():
        late, counted = plant.boolean(), plant.between(0, 1)
        plant.post("int_lin_le_reif", [-1, -1], [start, duration], -plant.time(10, 30), late)
        plant.post("bool2int", late, counted)
        plant.costs.append((plant.time(1, 9), counted))


def penalty(plant):
    """A jump at the due date, and a slope that later steepens."""
    for task in plant.last_tasks():
        due, jump = plant.time(5, 25), plant.time(0, 5)
        worse = due + 4 * plant.scale
        pieces = [0, 0, 0, due, jump - due, 1, worse, jump - due - worse, 2]
        plant.costs.append((1, plant.between(0, 3 * plant.horizon)))
        plant.post("fzn_sched_evaluate", *task, 1, pieces, 0, plant.costs[-1][1])


def rejection(plant):
    """A job is left out, at a price, or is done by its deadline."""
    for job in range(len(plant.present)):
        plant.present[job], rejected, counted = (
            plant.boolean(),
            plant.boolean(),
            plant.between(0, 1),
        )
        plant.post("bool_not", plant.present[job], rejected)
        plant.post("bool2int", rejected, counted)
        plant.post("int_le", plant.starts[-1][job], plant.time(10, 25))
        plant.costs.append((plant.time(5, 20), counted))
