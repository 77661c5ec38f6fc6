"""Parts that several generators and checkers share. Data numbers everything from 1."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise, product
from random import Random
from typing import Any, NamedTuple

Data = dict[str, Any]
# The output variables of a family's model, as MiniZinc writes them in JSON.
Solution = dict[str, Any]
Matrix = list[list[int]]


class Task(NamedTuple):
    start: int
    end: int
    name: str
    family: int = 1


def machine_count(tasks: int) -> int:
    """5 for 50 tasks and 10 for 500."""
    return max(2, round(5 * (tasks / 50) ** 0.3))


def job_shop(tasks: int, shortest: int, longest: int, random: Random) -> Data:
    """Each job visits every machine once, in an order of its own."""
    machines = machine_count(tasks)
    jobs = max(1, round(tasks / machines))
    return {
        "jobs": jobs,
        "machines": machines,
        "machine": [random.sample(range(1, machines + 1), machines) for _ in range(jobs)],
        "work": [[random.randint(shortest, longest) for _ in range(machines)] for _ in range(jobs)],
    }


def transitions(families: int, low: int, high: int, random: Random) -> Matrix:
    """Asymmetric, 0 within a family, and obeying the triangle inequality."""
    kinds = range(families)
    matrix = [[random.randint(low, high) * (a != b) for b in kinds] for a in kinds]
    for via, a, b in product(kinds, repeat=3):
        matrix[a][b] = min(matrix[a][b], matrix[a][via] + matrix[via][b])
    return matrix


def clashes(tasks: Iterable[Task], setup: Matrix | None = None) -> Iterator[str]:
    """What is wrong with running these on one machine."""
    for a, b in combinations(sorted(tasks), 2):
        if a.end + (setup[a.family - 1][b.family - 1] if setup else 0) > b.start:
            yield f"{b.name} starts too soon after {a.name}"


def outside(tasks: Iterable[Task], horizon: int) -> Iterator[str]:
    for task in tasks:
        if not 0 <= task.start <= task.end <= horizon:
            yield f"{task.name} is outside the horizon"


def job_shop_faults(data: Data, jobs: list[list[Task]]) -> Iterator[str]:
    on_machine: dict[int, list[Task]] = {}
    for job, route in zip(jobs, data["machine"], strict=True):
        yield from outside(job, data["horizon"])
        for a, b in pairwise(job):
            if a.end > b.start:
                yield f"{b.name} starts before {a.name} ends"
        for task, machine in zip(job, route, strict=True):
            on_machine.setdefault(machine, []).append(task)
    for tasks in on_machine.values():
        yield from clashes(tasks, data.get("setup"))


def wrong_objective(solution: Solution, actual: int) -> Iterator[str]:
    if solution["objective"] != actual:
        yield f"the objective is {actual}, not {solution['objective']}"
