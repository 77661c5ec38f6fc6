"""One run, from the file to the last line of output."""

from __future__ import annotations

import mmap
import time
from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from fzn_sched.check.solution import check_solution
from fzn_sched.cli.options import Options
from fzn_sched.cli.printer import Printer, tell, write
from fzn_sched.compiled import require_compiled
from fzn_sched.errors import InternalError
from fzn_sched.flatzinc import output
from fzn_sched.flatzinc.model import FlatModel, Variable

if TYPE_CHECKING:
    from fzn_sched.presolve.variables import Decoder
    from fzn_sched.search.solver import Solver

# Address space to give back when memory runs out, so that the best solution can still be printed.
RESERVE_BYTES = 32 << 20
# An import that runs out of memory fails in misleading ways, so the room for them is checked first.
STARTUP_BYTES = 32 << 20


class Stop(Enum):
    COMPLETE = "the search is complete"
    OUT_OF_RANGE = "the search is complete within the range that it assumed"
    ENOUGH = "enough solutions"
    TIME_LIMIT = "time limit"
    INTERRUPTED = "interrupted"
    OUT_OF_MEMORY = "out of memory"


class Run:
    """`solve` is for the worker thread, and `finish` for the main one, at any moment."""

    def __init__(self, options: Options, started: float) -> None:
        self._options = options
        self._started = started
        self._search_started: float | None = None
        self._printer = Printer()
        self._flat: FlatModel | None = None
        self._solver: Solver | None = None
        self._reserve = mmap.mmap(-1, RESERVE_BYTES)
        mmap.mmap(-1, STARTUP_BYTES).close()

    def release_reserve(self) -> None:
        self._reserve.close()

    def solve(self, out_of_memory: Callable[[], NoReturn]) -> Stop:
        # Imported here so that signals are already handled, and a missing build is reported.
        require_compiled()
        from fzn_sched.cli.cushion import install_cushion

        install_cushion()
        from fzn_sched.engine.memory import on_allocation_failure
        from fzn_sched.flatzinc.reader import read_file
        from fzn_sched.model.terms import value_of
        from fzn_sched.presolve.translate import translate
        from fzn_sched.search.pool import Ending
        from fzn_sched.search.solver import Solver

        on_allocation_failure(out_of_memory)
        options = self._options
        flat = self._flat = read_file(options.path)
        self._log(f"read {len(flat.variables)} variables and {len(flat.constraints)} constraints")
        model, decoder, warnings = translate(flat, options.settings)
        for warning in warnings:
            tell(f"{options.path}:{flat.solve.line}: warning: {warning}")
        self._log(f"built {model.summary()}")
        solver = self._solver = Solver(model, options.free, options.seed, options.threads)
        if options.verbose and (kind := solver.objective_kind()):
            self._log(f"the objective is {kind}")
        self._search_started = time.monotonic()
        limit = options.solution_limit
        if limit is None and model.objective is None and not options.all_solutions:
            limit = 1
        streaming = options.all_solutions or options.intermediate or limit is not None
        for values in solver.solutions():
            objective = self._signed(value_of(model.objective, values)) if model.objective else None
            render = partial(_render, flat, decoder, values, objective)
            self._printer.offer(render, objective, streaming)
            if options.verbose:
                self._log(
                    "solution" if objective is None else f"solution with objective {objective}"
                )
            if self._printer.count == limit:
                return Stop.ENOUGH
        return Stop.OUT_OF_RANGE if solver.ending is Ending.WITHIN_ASSUMPTIONS else Stop.COMPLETE

    def finish(self, stop: Stop) -> None:
        self._printer.close()
        found = self._printer.count > 0
        if stop is Stop.COMPLETE:
            write(output.COMPLETE if found else output.UNSATISFIABLE)
        elif not found:
            write(output.UNKNOWN)
        if self._options.statistics:
            write(output.format_statistics(self._statistics(stop)))
        if stop is Stop.OUT_OF_MEMORY:
            tell("fzn-sched: stopped early: out of memory")
        if stop is Stop.OUT_OF_RANGE and self._flat is not None:
            tell(f"{self._options.path}: warning: {_out_of_range(self._flat)}")
        self._log(f"stopped: {stop.value}")

    def _signed(self, minimised: int) -> int:
        return -minimised if self._flat and self._flat.solve.goal == "maximize" else minimised

    def _statistics(self, stop: Stop) -> dict[str, int | float]:
        now = time.monotonic()
        search_started = self._search_started or now
        statistics: dict[str, int | float] = {
            "initTime": search_started - self._started,
            "solveTime": now - search_started,
            "nSolutions": self._printer.count,
        }
        solver, objective = self._solver, self._printer.objective
        if solver is not None:
            statistics |= solver.statistics()
            if solver.pool.bound is not None and stop is not Stop.COMPLETE:
                statistics["objectiveBound"] = self._signed(solver.pool.bound)
        if objective is not None:
            statistics["objective"] = objective
            if stop is Stop.COMPLETE:
                statistics["objectiveBound"] = objective
        return statistics

    def _log(self, message: str) -> None:
        if self._options.verbose:
            tell(f"% {time.monotonic() - self._started:7.2f} s  {message}")


def _render(flat: FlatModel, decoder: Decoder, values: list[int], objective: int | None) -> str:
    decoded = decoder.decode(values)
    check_solution(flat, decoded)
    goal = flat.solve.objective
    if isinstance(goal, Variable) and decoded[goal.index] != objective:
        raise InternalError(f"the objective is {decoded[goal.index]}, but was taken as {objective}")
    return output.format_solution(flat, decoded)


def _out_of_range(flat: FlatModel) -> str:
    def extent(variable: Variable) -> float:
        if variable.domain is None or not variable.domain.ranges:
            return float("inf") if variable.kind == "int" else 0
        return max(-variable.domain.ranges[0][0], variable.domain.ranges[-1][1])

    widest = max(flat.variables, key=extent)
    return (
        "the search could cover only values that fit 64-bit arithmetic, so it proves nothing; "
        f"give bounds to variables such as {widest.name} (line {widest.line})"
    )
