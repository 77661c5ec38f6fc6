"""Run whichever `minizinc` is on PATH."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SOLVER_COMMAND = Path(sys.executable).with_name("fzn-sched")
STANDARD_DECOMPOSITIONS = ["--solver", "gecode", "-G", "std"]


def minizinc(*arguments, model=None, quiet=False, **environment):
    """Standard output of a run that must succeed, and if `quiet` draw no warning from the solver.

    `model` is given on standard input.
    """
    run = subprocess.run(
        ["minizinc", *map(str, arguments), *([] if model is None else ["--input-from-stdin"])],
        input=model or "",
        capture_output=True,
        text=True,
        timeout=120,
        env={**os.environ, **environment},
    )
    assert run.returncode == 0, f"{model}\n{run.stdout}\n{run.stderr}"
    assert not (quiet and ": warning: " in run.stderr), run.stderr
    return run.stdout


def solve(*arguments, model=None, **environment):
    """The solutions as dictionaries, and the final status (None if the search was cut short)."""
    output = minizinc(
        "--json-stream", "--output-mode", "json", *arguments, model=model, **environment
    )
    messages = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    solutions = [message["output"]["json"] for message in messages if message["type"] == "solution"]
    statuses = [message["status"] for message in messages if message["type"] == "status"]
    return solutions, statuses[-1] if statuses else None


def all_solutions(solver_flags, model, names):
    """Every solution, as a tuple of the values of `names`; None stands for absent."""
    solutions, status = solve(*solver_flags, "-a", model=model)
    assert status in ("ALL_SOLUTIONS", "UNSATISFIABLE"), model
    return {tuple(solution[name] for name in names) for solution in solutions}


@cache
def version():
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", minizinc("--version")).groups()))


def flatten(solver_flags, model):
    return minizinc(*solver_flags, "-c", "--output-fzn-to-stdout", "--no-output-ozn", model=model)


def calls(flatzinc):
    return Counter(re.findall(r"^constraint (\w+)", flatzinc, re.MULTILINE))
