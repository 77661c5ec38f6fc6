"""CP Optimizer: an interval a task, and `alternative` where it has several modes."""

import math
import re
import shutil
import sysconfig
from collections import defaultdict
from typing import Any

from docplex.cp.model import CpoModel
from docplex.cp.solver.solver import CpoSolverException

from benchmarks.peers.problem import Answer, Mode, Problem


def solve(problem: Problem, workers: int, seconds: float) -> Answer:
    model = CpoModel()
    tasks, options = [], []
    for modes in problem.tasks:
        task, own_options = _add_task(model, modes, problem.horizon)
        tasks.append(task)
        options.append(own_options)
    for first, second in problem.precedences:
        model.add(model.end_before_start(tasks[first], tasks[second]))
    for first, second, lag in problem.lags:
        model.add(model.start_before_start(tasks[first], tasks[second], lag))
    uses = [
        use
        for modes, own_options in zip(problem.tasks, options, strict=True)
        for use in zip(modes, own_options, strict=True)
    ]
    _add_machines(model, uses)
    _add_resources(model, uses, problem)
    model.minimize(model.max([model.end_of(tasks[last]) for last in problem.last_tasks()]))

    try:
        result = model.solve(
            execfile=shutil.which("cpoptimizer", path=sysconfig.get_path("scripts"))
            or "cpoptimizer",
            Workers=workers,
            TimeLimit=seconds,
            LogVerbosity="Terse",
            log_output=None,
            # The default calls a long schedule optimal when it is within 0.01%.
            RelativeOptimalityTolerance=0,
        )
    except CpoSolverException as error:
        if "size limit" in str(error).lower():
            return Answer("refused", 0.0)
        raise
    status = result.get_solve_status().lower()
    solve_seconds = result.get_solver_infos()["TotalTime"]
    if not result.is_solution():
        return Answer(status, solve_seconds)
    # The log marks each solution with a star.
    found = re.search(r"^ \*\s+\S+\s+\S+\s+([\d.]+)s", result.get_solver_log(), re.MULTILINE)
    return Answer(
        status,
        solve_seconds,
        round(result.get_objective_value()),
        math.floor(result.get_objective_bound()),
        [result.get_var_solution(task).get_start() for task in tasks],
        [[result.get_var_solution(one).is_present() for one in own].index(True) for own in options],
        float(found[1]) if found else None,
    )


def _add_task(model: Any, modes: list[Mode], horizon: int) -> tuple[Any, list[Any]]:
    """The task's interval, and one for each mode."""
    if len(modes) == 1:
        task = model.interval_var(size=modes[0].duration, end=(0, horizon))
        model.add(task)
        return task, [task]
    task = model.interval_var(end=(0, horizon))
    options = [model.interval_var(size=mode.duration, optional=True) for mode in modes]
    model.add(model.alternative(task, options))
    return task, options


def _add_machines(model: Any, uses: list[tuple[Mode, Any]]) -> None:
    on_machine = defaultdict(list)
    for mode, interval in uses:
        # A task of duration 0 may stand anywhere in MiniZinc's `disjunctive`.
        for machine in mode.machines if mode.duration else ():
            on_machine[machine].append(interval)
    for intervals in on_machine.values():
        model.add(model.no_overlap(intervals))


def _add_resources(model: Any, uses: list[tuple[Mode, Any]], problem: Problem) -> None:
    for index, (capacity, renewable) in enumerate(problem.resources):
        terms = [
            model.pulse(interval, demand) if renewable else demand * model.presence_of(interval)
            for mode, interval in uses
            if (demand := mode.demand[index])
        ]
        if terms:
            model.add(model.sum(terms) <= capacity)
