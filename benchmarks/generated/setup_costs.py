"""Unrelated parallel machines with time windows, and a time and a cost to change family."""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

from benchmarks.generated import common
from benchmarks.generated.common import Data, Solution, Task


def generate(tasks: int, random: Random) -> Data:
    """The windows are laid around a random schedule, which pays no heed to cost."""
    machines = max(2, common.machine_count(tasks) - 2)
    families = common.machine_count(tasks) + 3
    setup = common.transitions(families, 5, 20, random)
    free, last = [0] * machines, [0] * machines
    rows = []
    for _ in range(tasks):
        family, usual = random.randint(1, families), random.randint(20, 60)
        durations = [usual + random.randint(-10, 10) for _ in range(machines)]
        machine = free.index(min(free))
        start = free[machine] + (setup[last[machine] - 1][family - 1] if last[machine] else 0)
        free[machine], last[machine] = start + durations[machine], family
        release = max(0, start - random.randint(0, 300))
        rows.append((family, durations, release, free[machine] + random.randint(0, 300)))
    random.shuffle(rows)
    names = ("family", "duration", "release", "deadline")
    return {
        "tasks": tasks,
        "machines": machines,
        "families": families,
        "setup": setup,
        "cost": common.transitions(families, 10, 99, random),
    } | {name: [row[column] for row in rows] for column, name in enumerate(names)}


def faults(data: Data, solution: Solution) -> Iterator[str]:
    on_machine: list[list[Task]] = [[] for _ in range(data["machines"])]
    for index, start in enumerate(solution["start"]):
        options = solution["start_on"][index]
        if [option for option in options if option is not None] != [start]:
            yield f"task {index + 1} is not on exactly one machine at its start"
            continue
        machine = options.index(start)
        end = start + data["duration"][index][machine]
        on_machine[machine].append(Task(start, end, f"task {index + 1}", data["family"][index]))
        if start < data["release"][index] or end > data["deadline"][index]:
            yield f"task {index + 1} is outside its window"
    cost = 0
    for tasks in on_machine:
        yield from common.clashes(tasks, data["setup"])
        cost += sum(data["cost"][a.family - 1][b.family - 1] for a, b in pairwise(sorted(tasks)))
    yield from common.wrong_objective(solution, cost)
