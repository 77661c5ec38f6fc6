"""Run one solver on one instance, in a process with capped time and memory."""

import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.instances import Data, Instance
from benchmarks.verify import Schedule

CHECKOUT = Path(__file__).resolve().parents[1]
OWN = "fzn-sched"
# Time past the limit for flattening or building a model, and for printing the answer.
GRACE_SECONDS = 30
MINIZINC_STATUSES = {"OPTIMAL_SOLUTION": "optimal", "UNSATISFIABLE": "infeasible", "ERROR": "error"}


class Limits(NamedTuple):
    seconds: float
    memory_bytes: int


class Run(NamedTuple):
    """`status` is optimal, feasible, infeasible, unknown, refused (by a licence) or error."""

    status: str
    wall_seconds: float
    solve_seconds: float
    objective: int | None = None
    bound: int | None = None
    schedule: Schedule | None = None
    error: str = ""
    first_seconds: float | None = None
    peak_bytes: int = 0


def run_minizinc(
    minizinc: str, solver: str, threads: int, instance: Instance, limits: Limits
) -> Run:
    data = instance.data()
    flags = ["-f", "-i", "-s", "--json-stream", "--output-time", "--output-mode", "json"]
    flags += ["-p", str(threads)] * (threads > 1)
    flags += ["--time-limit", str(round(limits.seconds * 1000))]
    with _written(data) as data_file:
        command = [minizinc, "--solver", solver, *flags, str(instance.model), data_file]
        output, wall, peak, error = _run_capped(command, limits)

    status, solution, first = "", None, None
    statistics: dict[str, Any] = {}
    for message in _json_lines(output):
        if message["type"] == "solution":
            solution = message["output"]["json"]
            first = first or message["time"] / 1000
        elif message["type"] == "statistics":
            statistics.update(message["statistics"])
        elif message["type"] == "status":
            status = MINIZINC_STATUSES.get(message["status"], "")
        elif message["type"] == "error":
            error = message["message"]
    status = "error" if error else status or ("feasible" if solution else "unknown")
    bound = statistics.get("objectiveBound")
    return Run(
        status,
        wall,
        wall - statistics.get("flatTime", 0),
        solution["makespan"] if solution else None,
        None if bound is None else int(bound),
        _schedule_of(solution, data) if solution else None,
        error,
        first and first - statistics.get("flatTime", 0),
        peak,
    )


def run_peer(python: str, peer: str, workers: int, instance: Instance, limits: Limits) -> Run:
    with _written(instance.data()) as data_file:
        arguments = [peer, instance.family, data_file, str(workers), str(limits.seconds)]
        output, wall, peak, error = _run_capped(
            [python, "-m", "benchmarks.peers", *arguments], limits
        )
    if error:
        return Run("error", wall, wall, error=error)
    *_, answer = _json_lines(output)
    schedule = Schedule(answer["start"], answer["choice"]) if answer["start"] else None
    outcome = (answer["objective"], answer["bound"], schedule)
    return Run(
        answer["status"], wall, answer["seconds"], *outcome, "", answer["first_seconds"], peak
    )


def _schedule_of(solution: dict[str, Any], data: Data) -> Schedule:
    start = solution["start"]
    if isinstance(start[0], list):
        start = [begin for row in start for begin in row]
    choice = []
    if "first_mode" in data:
        firsts = data["first_mode"][:-1]
        choice = [mode - first for mode, first in zip(solution["mode"], firsts, strict=True)]
    elif "first_option" in data:
        for task, begin in enumerate(start):
            first, after = data["first_option"][task : task + 2]
            options = solution["option_start"][first - 1 : after - 1]
            only_one = [option for option in options if option is not None] == [begin]
            choice.append(options.index(begin) if only_one else -1)
    return Schedule(start, choice)


def _json_lines(output: str) -> list[dict[str, Any]]:
    messages = []
    for line in output.splitlines():
        # A solver that is stopped may leave half a line.
        with suppress(ValueError):
            if line.startswith("{"):
                messages.append(json.loads(line))
    return messages


@contextmanager
def _written(data: Data) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "data.json")
        path.write_text(json.dumps(data), encoding="utf-8")
        yield str(path)


def _run_capped(command: list[str], limits: Limits) -> tuple[str, float, int, str]:
    """Standard output, wall seconds, the largest process's bytes, and what went wrong, if
    anything."""
    began = time.perf_counter()
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            env={**os.environ, "PYTHONPATH": str(CHECKOUT)},
            start_new_session=True,
            preexec_fn=lambda: _cap_memory(limits.memory_bytes),
        )
        watchdog = threading.Timer(limits.seconds + GRACE_SECONDS, _stop, [process.pid])
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            _stop(process.pid)
            raise
        finally:
            watchdog.cancel()
        wall = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        output, last_words = stdout.read(), stderr.read().strip().rpartition("\n")[2]
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    if wall > limits.seconds + GRACE_SECONDS:
        return "", wall, peak, "ran past the time limit"
    return output, wall, peak, f"exit code {process.returncode}: {last_words}" if status else ""


def _cap_memory(size: int) -> None:
    inherited, _ = resource.getrlimit(resource.RLIMIT_AS)
    if inherited == resource.RLIM_INFINITY or size < inherited:
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def _stop(group: int) -> None:
    # SIGTERM first: MiniZinc keeps its solver in another process group, and passes that one on.
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGTERM)
        time.sleep(3)
        os.killpg(group, signal.SIGKILL)
