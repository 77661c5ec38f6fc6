"""Answers other than a conflict, limits, signals and bad input."""

import os
import shlex
import shutil
from random import Random

import pytest

from tests.explain.explaining import conflict, conflict_lines, explain, run
from tests.explain.seeded_models import job_shop

# A pigeonhole problem, which no clause learner refutes.
HARD = """array [1..30, 1..29] of var bool: sits;
constraint not exists (p in 1..30) (not exists (h in 1..29) (sits[p, h]));
constraint not exists (h in 1..29, p, q in 1..30 where p < q) (sits[p, h] /\\ sits[q, h]);
"""


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        ([], "The model has a solution, so"),
        (["--objective", -2], "The model has a solution with an objective of at least -2, so"),
        (["--objective", -1], "There is no solution with an objective of at least -1."),
    ],
)
def test_satisfiable_model(tmp_path, arguments, answer):
    model = "var -9..9: x; constraint x < -1; solve maximize x;"
    assert explain(tmp_path, model, *arguments).startswith(answer)


def test_objective_that_plays_no_part(tmp_path):
    model = "var 0..9: x; constraint x < 2; constraint x > 4; solve minimize x;"
    assert "The objective plays no part" in explain(tmp_path, model, "--objective", 7)


def test_several_hundred_constraints(tmp_path):
    model, load = job_shop(Random(1), jobs=8, machines=8, pairwise=True)
    output = explain(tmp_path, model, "--objective", load - 1)
    assert "of the model's 288 constraints conflict, and without any one" in output
    assert len(conflict(output)) < 60


def test_no_verdict_within_the_time_limit(tmp_path):
    assert explain(tmp_path, HARD, "-t", 500).startswith("Unknown: the time limit")


def test_no_verdict_beyond_the_range_of_integers(tmp_path):
    model = "var int: x; var int: y; constraint x > 500000000000000000 /\\ y = 3 * x;"
    assert explain(tmp_path, model).startswith("Unknown: ")


def stalling_minizinc(folder, action):
    """An environment whose `minizinc` runs `action` and hangs, once the global has been dropped."""
    (folder / "m.mzn").write_text("""include "all_different.mzn"; var 0..9: x; var 0..9: y;
constraint all_different([x, y]);
constraint x < 2 /\\ x > 4 /\\ y > 0;
""")
    (folder / "temporary").mkdir()
    wrapper = folder / "minizinc"
    wrapper.write_text(f"""#!/bin/sh
for last; do :; done
if grep -qs fzn_sched_switches "$last"; then {action}; exec sleep 100; fi
exec {shlex.quote(shutil.which("minizinc"))} "$@"
""")
    wrapper.chmod(0o755)
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return {**os.environ, "PATH": path, "TMPDIR": str(folder / "temporary")}


@pytest.mark.parametrize("action", ["kill -INT 0", "kill -TERM $PPID"])
def test_a_signal_ends_it_with_what_is_known(tmp_path, action):
    """`kill -INT 0` reaches the command's own process group, as Ctrl-C does."""
    environment = stalling_minizinc(tmp_path, action)
    finished = run(tmp_path, "m.mzn", env=environment, start_new_session=True)
    assert (finished.returncode, finished.stderr) == (0, "")
    assert conflict_lines(finished.stdout) == [
        f"? m.mzn:3: {c}" for c in ("x < 2", "x > 4", "y > 0")
    ]
    assert "may not be minimal: an interrupt" in finished.stdout
    assert not list((tmp_path / "temporary").iterdir())


def test_time_limit_short_of_minimal(tmp_path):
    finished = run(tmp_path, "m.mzn", "-t", 6000, env=stalling_minizinc(tmp_path, "true"))
    assert "the time limit" in finished.stdout and "the rest can hold" not in finished.stdout


@pytest.mark.parametrize(
    ("files", "arguments", "status", "message"),
    [
        ({}, ["missing.mzn"], 1, "missing.mzn"),
        ({"m.mzn": "var 0..9: x;\nconstraint x >;"}, ["m.mzn"], 1, "m.mzn:2"),
        ({"m.mzn": "var 0.0..1.0: x; constraint x > 0.5;"}, ["m.mzn"], 1, "float"),
        ({"m.mzn": "var 0..9: x;"}, ["m.mzn", "--objective", 3], 1, "minimizes or maximizes"),
        ({}, ["m.fzn"], 2, "neither a model"),
        ({}, ["d.dzn"], 2, "a model (.mzn) is needed"),
        ({}, ["m.mzn", "-t", -1], 2, "negative"),
    ],
)
def test_bad_input(tmp_path, files, arguments, status, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    finished = run(tmp_path, *arguments)
    assert (finished.returncode, finished.stdout) == (status, "")
    assert message in finished.stderr and "Traceback" not in finished.stderr


def test_encoding_that_minizinc_refuses_is_named(tmp_path):
    (tmp_path / "m.mzn").write_text("int: n; var 0..n: x;")
    (tmp_path / "d.dzn").write_text("n = 3;", "utf-16")
    finished = run(tmp_path, "m.mzn", "d.dzn")
    assert finished.returncode == 1
    assert "d.dzn is UTF-16; save it as UTF-8" in finished.stderr


def test_without_minizinc(tmp_path):
    finished = run(tmp_path, "m.mzn", env={**os.environ, "PATH": str(tmp_path)})
    assert finished.returncode == 1 and "minizinc command is not on PATH" in finished.stderr
