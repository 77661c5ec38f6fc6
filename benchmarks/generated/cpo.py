"""The same models in docplex. `python -m benchmarks.generated.cpo FAMILY DATA.json WORKERS SECONDS`
prints one line of JSON."""

import json
import shutil
import sys
import sysconfig
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

from docplex.cp import modeler as cp
from docplex.cp.expression import interval_var, sequence_var, state_function, transition_matrix
from docplex.cp.function import CpoStepFunction
from docplex.cp.model import CpoModel
from docplex.cp.solver.solver import CpoSolverException

from benchmarks.generated.common import Data

# For each output variable of the MiniZinc model: what to read, and of which (nested) intervals.
Outputs = dict[str, tuple[str, list[Any]]]


def _job_shop(model: Any, data: Data, jobs: list[list[Any]]) -> list[list[Any]]:
    """Orders each job, sets the objective, and gives each machine's intervals, by job."""
    model.add(cp.end_before_start(a, b) for job in jobs for a, b in pairwise(job))
    model.minimize(cp.max([cp.end_of(job[-1]) for job in jobs]))
    return [
        [job[route.index(machine)] for job, route in zip(jobs, data["machine"], strict=True)]
        for machine in range(1, data["machines"] + 1)
    ]


def _types(data: Data) -> list[int]:
    return [family - 1 for family in data["family"]]


def setups(model: Any, data: Data) -> Outputs:
    window = (0, data["horizon"])
    jobs = [[interval_var(size=work, end=window) for work in job] for job in data["work"]]
    setup = transition_matrix(data["setup"])
    for tasks in _job_shop(model, data, jobs):
        model.add(cp.no_overlap(sequence_var(tasks, types=_types(data)), setup))
    return {"start": ("start", jobs)}


def batching(model: Any, data: Data) -> Outputs:
    horizon = data["horizon"]
    oven = state_function(transition_matrix(data["transition"]))
    prepare, bake = [], []
    for job, family in enumerate(_types(data)):
        baking = (data["least_baking"][job], data["most_baking"][job])
        window = (data["release"][job], horizon)
        prepare.append(interval_var(size=data["preparation"][job], start=window))
        bake.append(interval_var(size=baking, end=(0, horizon)))
        model.add(cp.end_before_start(prepare[job], bake[job]))
        model.add(cp.always_equal(oven, bake[job], family, True, True))
    model.add(cp.no_overlap(prepare))
    model.add(cp.sum(list(map(cp.pulse, bake, data["size"]))) <= data["capacity"])
    model.minimize(cp.sum([cp.end_of(task) for task in bake]))
    return {"prepare": ("start", prepare), "bake": ("start", bake), "baking": ("length", bake)}


def tank(model: Any, data: Data) -> Outputs:
    horizon = data["horizon"]
    tasks = [interval_var(size=duration, end=(0, horizon)) for duration in data["duration"]]
    for machine in set(data["machine"]):
        own = [task for task, on in zip(tasks, data["machine"], strict=True) if on == machine]
        model.add(cp.no_overlap(own))
    for index, initial in enumerate(data["initial"]):
        level = cp.step_at(0, initial)
        for task, source, target, amount in zip(
            tasks, data["source"], data["target"], data["amount"], strict=True
        ):
            if target == index + 1:
                level += cp.step_at_end(task, amount)
            if source == index + 1:
                level -= cp.step_at_start(task, amount)
        limits = data["safety"][index], data["capacity"][index]
        model.add(cp.always_in(level, (0, horizon + 1), *limits))
    model.minimize(cp.max([cp.end_of(task) for task in tasks]))
    return {"start": ("start", tasks)}


def calendars(model: Any, data: Data) -> Outputs:
    shifts = []
    for changes, speeds in zip(data["change"], data["speed"], strict=True):
        shifts.append(CpoStepFunction())
        for (begin, end), speed in zip(pairwise(changes), speeds[1:-1], strict=True):
            shifts[-1].set_value(begin, end, speed)
    jobs: list[list[Any]] = []
    for job in zip(data["machine"], data["work"], data["unbroken"], strict=True):
        jobs.append([])
        for machine, work, unbroken in zip(*job, strict=True):
            calendar = shifts[machine - 1]
            task = interval_var(size=work, intensity=calendar, end=(0, data["horizon"]))
            model.add(cp.forbid_start(task, calendar), cp.forbid_end(task, calendar))
            if unbroken:
                model.add(cp.forbid_extent(task, calendar))
            jobs[-1].append(task)
    model.add(cp.no_overlap(tasks) for tasks in _job_shop(model, data, jobs))
    return {"start": ("start", jobs), "duration": ("length", jobs)}


def setup_costs(model: Any, data: Data) -> Outputs:
    windows = zip(data["release"], data["deadline"], strict=True)
    tasks = [interval_var(start=window, end=window) for window in windows]
    options = [[interval_var(size=size, optional=True) for size in row] for row in data["duration"]]
    model.add(map(cp.alternative, tasks, options))
    setup, types, no_type = transition_matrix(data["setup"]), _types(data), data["families"]
    costs = []
    for own in zip(*options, strict=True):
        sequence = sequence_var(own, types=types)
        model.add(cp.no_overlap(sequence, setup))
        for task, family in zip(own, types, strict=True):
            following = cp.type_of_next(sequence, task, no_type, no_type)
            costs.append(cp.element([*data["cost"][family], 0], following))
    model.minimize(cp.sum(costs))
    return {"start": ("start", tasks), "start_on": ("start", options)}


MODELS: dict[str, Callable[[Any, Data], Outputs]] = {
    build.__name__: build for build in (setups, batching, tank, calendars, setup_costs)
}


def _read(result: Any, field: str, intervals: Any) -> Any:
    if isinstance(intervals, list):
        return [_read(result, field, interval) for interval in intervals]
    value = result.get_var_solution(intervals)
    return getattr(value, f"get_{field}")() if value.is_present() else None


def solve(family: str, data: Data, workers: int, seconds: float) -> dict[str, Any]:
    model = CpoModel()
    outputs = MODELS[family](model, data)
    try:
        result = model.solve(
            execfile=shutil.which("cpoptimizer", path=sysconfig.get_path("scripts"))
            or "cpoptimizer",
            Workers=workers,
            TimeLimit=seconds,
            log_output=None,
            RelativeOptimalityTolerance=0,
        )
    except CpoSolverException as error:
        if "size limit" in str(error).lower():
            return {"status": "refused"}
        raise
    answer = {"status": result.get_solve_status().lower()}
    if result.is_solution():
        answer["bound"] = int(result.get_objective_bound())
        answer["solution"] = {name: _read(result, *output) for name, output in outputs.items()}
        answer["solution"]["objective"] = round(result.get_objective_value())
    return answer


def main(family: str, data_file: str, workers: str, seconds: str) -> None:
    data = json.loads(Path(data_file).read_text(encoding="utf-8"))
    print(json.dumps(solve(family, data, int(workers), float(seconds))))


if __name__ == "__main__":
    main(*sys.argv[1:])
