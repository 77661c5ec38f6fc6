import subprocess
import sys

from tests.minizinc_driver.driving import CHECKOUT

MODEL = """
include "disjunctive.mzn";
array [int] of int: length;
array [index_set(length)] of var 0..50: start;
constraint disjunctive(start, length);
solve minimize sum(start);
"""


def options(*arguments):
    command = [sys.executable, "-m", "benchmarks.options", *map(str, arguments)]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True, timeout=120)


def test_each_option_gets_a_row_and_a_refused_one_is_a_fault(tmp_path):
    model, data = tmp_path / "model.mzn", tmp_path / "data.dzn"
    model.write_text(MODEL)
    data.write_text("length = [3, 1, 2];")
    run = options("--with=--search slack", "--with=--search sideways", model, data)
    rows = [line.split(" | ") for line in run.stdout.splitlines()[2:5]]
    assert [(row[0], row[1], row[4]) for row in rows] == [
        ("| default", "1 of 1", "0.0% |"),
        ("| `--search slack`", "1 of 1", "0.0% |"),
        ("| `--search sideways`", "0 of 1", "100.0% |"),
    ]
    assert run.returncode == 1
    assert "with --search sideways" in run.stdout


def test_data_without_a_model_is_refused():
    run = options(CHECKOUT / "README.md")
    assert run.returncode == 2
    assert "has no model before it" in run.stderr
