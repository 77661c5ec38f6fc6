"""CP-SAT: optional intervals for machine choices, variable sizes and demands for modes."""

import math
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers.problem import Answer, Mode, Problem

STATUSES = {name.upper(): name for name in ("optimal", "feasible", "infeasible", "unknown")}


class Task:
    def __init__(self, model: Any, modes: list[Mode], horizon: int) -> None:
        self.model = model
        self.modes = modes
        self.start = model.new_int_var(0, horizon, "")
        if len(modes) == 1:
            self.chosen = [True]
            self.end = self.start + modes[0].duration
            self.interval = model.new_fixed_size_interval_var(self.start, modes[0].duration, "")
        else:
            self.chosen = [model.new_bool_var("") for _ in modes]
            model.add_exactly_one(self.chosen)
            self.end = model.new_int_var(0, horizon, "")
            size = self.by_mode([mode.duration for mode in modes])
            self.interval = model.new_interval_var(self.start, size, self.end, "")

    def by_mode(self, values: list[int]) -> Any:
        """The chosen mode's value."""
        if len(set(values)) == 1:
            return values[0]
        variable = self.model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
        for value, chosen in zip(values, self.chosen, strict=True):
            self.model.add(variable == value).only_enforce_if(chosen)
        return variable

    def interval_in_mode(self, index: int) -> Any:
        if len(self.modes) == 1:
            return self.interval
        return self.model.new_optional_fixed_size_interval_var(
            self.start, self.modes[index].duration, self.chosen[index], ""
        )


def solve(problem: Problem, workers: int, seconds: float) -> Answer:
    model = cp_model.CpModel()
    tasks = [Task(model, modes, problem.horizon) for modes in problem.tasks]
    for first, second in problem.precedences:
        model.add(tasks[first].end <= tasks[second].start)
    for first, second, lag in problem.lags:
        model.add(tasks[first].start + lag <= tasks[second].start)
    _add_machines(model, tasks)
    _add_resources(model, tasks, problem)
    makespan = model.new_int_var(0, problem.horizon, "")
    for last in problem.last_tasks():
        model.add(tasks[last].end <= makespan)
    model.minimize(makespan)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = seconds
    times = []

    class Clock(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            times.append(self.wall_time)

    status = STATUSES[solver.status_name(solver.solve(model, Clock()))]
    if status not in ("optimal", "feasible"):
        return Answer(status, solver.wall_time)
    return Answer(
        status,
        solver.wall_time,
        solver.value(makespan),
        math.floor(solver.best_objective_bound),
        [solver.value(task.start) for task in tasks],
        [[solver.boolean_value(mode) for mode in task.chosen].index(True) for task in tasks],
        times[0],
    )


def _add_machines(model: Any, tasks: list[Task]) -> None:
    on_machine = defaultdict(list)
    for task in tasks:
        for index, mode in enumerate(task.modes):
            # A task of duration 0 may stand anywhere in MiniZinc's `disjunctive`.
            for machine in mode.machines if mode.duration else ():
                on_machine[machine].append(task.interval_in_mode(index))
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)


def _add_resources(model: Any, tasks: list[Task], problem: Problem) -> None:
    for index, (capacity, renewable) in enumerate(problem.resources):
        if renewable:
            demands = [task.by_mode([mode.demand[index] for mode in task.modes]) for task in tasks]
            model.add_cumulative([task.interval for task in tasks], demands, capacity)
        else:
            uses = (
                mode.demand[index] * chosen
                for task in tasks
                for mode, chosen in zip(task.modes, task.chosen, strict=True)
            )
            model.add(sum(uses) <= capacity)
