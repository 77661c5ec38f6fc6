"""The five families in one shape, so that each peer needs one model."""

from itertools import pairwise
from typing import NamedTuple

from benchmarks.instances import Data


class Mode(NamedTuple):
    """One way to do a task. `machines` each hold one task at a time; `demand` is per resource."""

    duration: int
    machines: tuple[int, ...] = ()
    demand: tuple[int, ...] = ()


class Resource(NamedTuple):
    capacity: int
    renewable: bool


class Problem(NamedTuple):
    """A precedence runs from an end to a start, and a lag from a start to a start."""

    tasks: list[list[Mode]]
    horizon: int
    precedences: list[tuple[int, int]]
    lags: list[tuple[int, int, int]]
    resources: list[Resource]

    def last_tasks(self) -> list[int]:
        """Those whose end can be the makespan."""
        followed = {first for first, _ in self.precedences}
        return [task for task in range(len(self.tasks)) if task not in followed]


class Answer(NamedTuple):
    status: str
    seconds: float
    objective: int | None = None
    bound: int | None = None
    start: list[int] | None = None
    choice: list[int] | None = None
    first_seconds: float | None = None


def jobshop(data: Data) -> Problem:
    tasks = [
        [Mode(duration, (machine,))]
        for machines, durations in zip(data["machine"], data["duration"], strict=True)
        for machine, duration in zip(machines, durations, strict=True)
    ]
    return _shop(tasks, [job for job, row in enumerate(data["duration"]) for _ in row])


def openshop(data: Data) -> Problem:
    jobs = len(data["duration"])
    tasks = [
        [Mode(duration, (job, jobs + machine))]
        for job, row in enumerate(data["duration"])
        for machine, duration in enumerate(row)
    ]
    return _shop(tasks, [])


def flexible(data: Data) -> Problem:
    pairs = zip(data["option_duration"], data["option_machine"], strict=True)
    modes = [Mode(duration, (machine,)) for duration, machine in pairs]
    return _shop(_grouped(modes, data["first_option"]), data["job"])


def rcpsp(data: Data) -> Problem:
    tasks = [[mode] for mode in _project_modes(data["duration"], data["demand"])]
    precedences, lags = [], []
    for first, second, lag in data["arc"]:
        if lag == data["duration"][first - 1] > 0:
            precedences.append((first - 1, second - 1))
        else:
            lags.append((first - 1, second - 1, lag))
    resources = [Resource(capacity, True) for capacity in data["capacity"]]
    return Problem(tasks, data["horizon"], precedences, lags, resources)


def multimode(data: Data) -> Problem:
    tasks = _grouped(_project_modes(data["mode_duration"], data["mode_demand"]), data["first_mode"])
    precedences = [(first - 1, second - 1) for first, second in data["arc"]]
    resources = list(map(Resource, data["capacity"], data["renewable"]))
    return Problem(tasks, data["horizon"], precedences, [], resources)


READERS = {reader.__name__: reader for reader in (jobshop, openshop, flexible, rcpsp, multimode)}


def _shop(tasks: list[list[Mode]], job: list[int]) -> Problem:
    horizon = sum(max(mode.duration for mode in modes) for modes in tasks)
    chains = [(task, task + 1) for task in range(len(job) - 1) if job[task] == job[task + 1]]
    return Problem(tasks, horizon, chains, [], [])


def _project_modes(durations: list[int], demands: list[list[int]]) -> list[Mode]:
    return [
        Mode(duration, (), tuple(row[mode] for row in demands))
        for mode, duration in enumerate(durations)
    ]


def _grouped(modes: list[Mode], firsts: list[int]) -> list[list[Mode]]:
    return [modes[first - 1 : after - 1] for first, after in pairwise(firsts)]
