"""Run the `fzn-sched` command under a cap on memory, and read what it prints."""

import re
import resource
import subprocess
import sys
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

COMMAND = Path(sys.executable).with_name("fzn-sched")
PATIENCE_SECONDS = 60
SEPARATOR = "----------\n"
COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNKNOWN = "=====UNKNOWN=====\n"


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def solutions(self):
        """The integer variables of each solution."""
        return [
            {name: int(value) for name, value in re.findall(r"^(\w+) = (-?\d+);", text, re.M)}
            for text in self.out.split(SEPARATOR)[:-1]
        ]

    @property
    def status(self):
        return "".join(re.findall(r"^=====.*\n", self.out, re.M))

    @property
    def statistics(self):
        return dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)", self.out, re.M))


@contextmanager
def started(folder, text, *flags, patch=None, megabytes=2000, **options):
    """The running command. `patch` is Python code for its interpreter to run first."""
    if text is not None:
        (folder / "model.fzn").write_text(text)
    command = [COMMAND]
    if patch is not None:
        command = [sys.executable, "-c", f"{patch}\nfrom fzn_sched.cli.main import main\nmain()"]

    def confine():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE_SECONDS, PATIENCE_SECONDS))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen(
        [*command, *map(str, flags), "model.fzn"],
        cwd=folder,
        text=True,
        preexec_fn=confine,
        **options,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(process):
    out, err = process.communicate(timeout=PATIENCE_SECONDS)
    return Result(process.returncode, out, err)


def run_on(folder, text, *flags, **options):
    with started(folder, text, *flags, **options) as process:
        return finished(process)


def pigeonholes(holes, unless="false"):
    """One pigeon more than there are holes, as clauses: resolution takes exponential time."""
    seats = [[f"p{pigeon}_{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    lines = [f"var bool: {seat};" for row in seats for seat in row]
    lines += [f"constraint bool_clause([{', '.join(row)}, {unless}], []);" for row in seats]
    for column in zip(*seats, strict=True):
        lines += [f"constraint bool_clause([], [{a}, {b}]);" for a, b in combinations(column, 2)]
    return "\n".join(lines) + "\n"


# Scores 0, 1 and 2 are found at once, and 3 is never refuted. The array outgrows a pipe's buffer.
WIDTH = 30_000
ENDLESS = f"""
    var 0..3: score :: output_var;
    var bool: modest;
    array [1..{WIDTH}] of var int: copies :: output_array([1..{WIDTH}])
        = [{", ".join(["score"] * WIDTH)}];
    {pigeonholes(20, unless="modest")}
    constraint int_le_reif(score, 2, modest);
    solve :: int_search([score], input_order, indomain_min, complete) maximize score;
"""


def endless_solution(score):
    copies = ", ".join([str(score)] * WIDTH)
    return f"score = {score};\ncopies = array1d(1..{WIDTH}, [{copies}]);\n{SEPARATOR}"
