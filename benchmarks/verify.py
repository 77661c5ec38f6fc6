"""Check a schedule against an instance's data, with no code shared with any solver's model."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from benchmarks.instances import Data

Ints: TypeAlias = NDArray[np.int64]


class Schedule(NamedTuple):
    """Tasks in the data's order, row by row; `choice` counts a task's options or modes from 0."""

    start: list[int]
    choice: list[int]


class InvalidScheduleError(Exception):
    pass


def verified_makespan(family: str, data: Data, schedule: Schedule) -> int:
    """The schedule's last end, or `InvalidScheduleError` saying which rule it breaks."""
    start, choice = np.array(schedule.start, np.int64), np.array(schedule.choice, np.int64)
    _require(start >= 0, "a task starts before time 0")
    return int(_ENDS[family](data, start, choice).max())


def _jobshop(data: Data, start: Ints, choice: Ints) -> Ints:
    duration = np.array(data["duration"])
    end = _ends(start, duration.ravel())
    job = np.indices(duration.shape)[0].ravel()
    _in_job_order(start, end, job)
    _one_at_a_time(start, end, np.ravel(data["machine"]), "machine")
    return end


def _openshop(data: Data, start: Ints, choice: Ints) -> Ints:
    duration = np.array(data["duration"])
    end = _ends(start, duration.ravel())
    job, machine = np.indices(duration.shape) + 1
    _one_at_a_time(start, end, job.ravel(), "job")
    _one_at_a_time(start, end, machine.ravel(), "machine")
    return end


def _flexible(data: Data, start: Ints, choice: Ints) -> Ints:
    option = _chosen(data["first_option"], choice)
    end = _ends(start, np.array(data["option_duration"])[option])
    _in_job_order(start, end, np.array(data["job"]))
    _one_at_a_time(start, end, np.array(data["option_machine"])[option], "machine")
    return end


def _rcpsp(data: Data, start: Ints, choice: Ints) -> Ints:
    end = _ends(start, np.array(data["duration"]))
    first, second, lag = np.array(data["arc"], np.int64).reshape(-1, 3).T
    _require(start[first - 1] + lag <= start[second - 1], "a time lag is broken")
    for resource, capacity in enumerate(data["capacity"]):
        peak = _peak(start, end, np.array(data["demand"][resource]))
        _require(peak <= capacity, f"resource {resource + 1} is over its capacity")
    return end


def _multimode(data: Data, start: Ints, choice: Ints) -> Ints:
    mode = _chosen(data["first_mode"], choice)
    end = _ends(start, np.array(data["mode_duration"])[mode])
    first, second = np.array(data["arc"], np.int64).reshape(-1, 2).T
    _require(end[first - 1] <= start[second - 1], "a precedence is broken")
    for resource, capacity in enumerate(data["capacity"]):
        demand = np.array(data["mode_demand"][resource])[mode]
        use = _peak(start, end, demand) if data["renewable"][resource] else demand.sum()
        _require(use <= capacity, f"resource {resource + 1} is over its capacity")
    return end


_ENDS: dict[str, Callable[[Data, Ints, Ints], Ints]] = {
    "jobshop": _jobshop,
    "openshop": _openshop,
    "flexible": _flexible,
    "rcpsp": _rcpsp,
    "multimode": _multimode,
}


def _require(holds: bool | NDArray[np.bool_], fault: str) -> None:
    if not np.all(holds):
        raise InvalidScheduleError(fault)


def _ends(start: Ints, duration: Ints) -> Ints:
    _require(len(start) == len(duration), f"{len(start)} starts for {len(duration)} tasks")
    return start + duration


def _chosen(first: list[int], choice: Ints) -> Ints:
    counts = np.diff(first)
    _require(len(choice) == len(counts), f"{len(choice)} choices for {len(counts)} tasks")
    _require((choice >= 0) & (choice < counts), "a task does not take exactly one of its options")
    return np.array(first[:-1], np.int64) - 1 + choice


def _in_job_order(start: Ints, end: Ints, job: Ints) -> None:
    _require((end[:-1] <= start[1:]) | (job[:-1] != job[1:]), "a job's steps are out of order")


def _one_at_a_time(start: Ints, end: Ints, group: Ints, kind: str) -> None:
    for member in np.unique(group):
        peak = _peak(start, end, (group == member).astype(np.int64))
        _require(peak <= 1, f"two tasks overlap on {kind} {member}")


def _peak(start: Ints, end: Ints, demand: Ints) -> int:
    times, changes = np.concatenate([start, end]), np.concatenate([demand, -demand])
    releases_first = np.lexsort((changes, times))
    return int(changes[releases_first].cumsum().max())
