import json
import subprocess
import sys
from copy import deepcopy

import pytest

from benchmarks.generated.families import FAMILIES
from benchmarks.generated.runs import Run, faults
from tests.minizinc_driver.driving import CHECKOUT

SHOP = {"jobs": 2, "machine": [[1, 2], [1, 2]], "work": [[2, 1], [1, 2]], "horizon": 20}
# For each family, data and a valid solution.
CASES = {
    "setups": (
        SHOP | {"family": [1, 2], "setup": [[0, 3], [9, 0]]},
        {"start": [[0, 2], [5, 6]], "objective": 8},
    ),
    "batching": (
        {
            "jobs": 3, "capacity": 5, "horizon": 30, "family": [1, 1, 2], "release": [0, 1, 0],
            "size": [2, 3, 1], "preparation": [1, 1, 1], "least_baking": [3, 4, 2],
            "most_baking": [5, 5, 2], "transition": [[0, 2], [9, 0]],
        },
        {"prepare": [0, 1, 2], "bake": [2, 2, 8], "baking": [4, 4, 2], "objective": 22},
    ),
    "tank": (
        {
            "machines": 2, "horizon": 9, "machine": [1, 2], "duration": [2, 3], "source": [0, 1],
            "target": [1, 0], "amount": [5, 5], "initial": [5], "safety": [1], "capacity": [9],
        },
        {"start": [0, 2], "objective": 5},
    ),
    "calendars": (
        SHOP | {
            "unbroken": [[False, False], [False, False]],
            "change": [[1, 2], [6, 8]], "speed": [[100, 0, 100], [100, 50, 100]],
        },
        {"start": [[0, 3], [3, 5]], "duration": [[3, 1], [1, 3]], "objective": 8},
    ),
    "setup_costs": (
        {
            "machines": 2, "family": [1, 2], "duration": [[2, 3], [1, 1]], "release": [0, 1],
            "deadline": [5, 5], "setup": [[0, 2], [2, 0]], "cost": [[0, 7], [4, 0]],
        },
        {"start": [0, 4], "start_on": [[0, None], [4, None]], "objective": 7},
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", FAMILIES)
def test_checker_accepts_a_valid_schedule_but_not_another_objective(name):
    data, solution = CASES[name]
    assert list(FAMILIES[name].faults(data, solution)) == []
    (fault,) = FAMILIES[name].faults(data, solution | {"objective": 1})
    assert "objective" in fault


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        ("setups", {"setup": [[0, 4], [0, 0]]}, "too soon"),
        ("setups", {"start": [[0, 1], [5, 6]]}, "starts before"),
        ("setups", {"horizon": 7}, "outside the horizon"),
        ("batching", {"capacity": 4}, "overfills"),
        ("batching", {"family": [1, 2, 2]}, "too soon"),
        ("batching", {"baking": [3, 4, 2]}, "too soon"),
        ("batching", {"transition": [[0, 3], [0, 0]]}, "too soon"),
        ("batching", {"prepare": [1, 1, 2]}, "too soon"),
        ("batching", {"most_baking": [3, 5, 2]}, "may not bake"),
        ("batching", {"release": [0, 2, 0]}, "before its release"),
        ("batching", {"prepare": [0, 1, 8]}, "before it is prepared"),
        ("tank", {"start": [0, 1]}, "holds 0 at 1"),
        ("tank", {"start": [0, 3]}, "holds 10 at 2"),
        ("tank", {"machine": [1, 1], "start": [0, 1]}, "too soon"),
        ("calendars", {"duration": [[3, 1], [1, 2]]}, "wrong amount"),
        ("calendars", {"start": [[1, 4], [4, 5]]}, "in a break"),
        ("calendars", {"unbroken": [[True, False], [False, False]]}, "interrupted"),
        ("setup_costs", {"deadline": [5, 4]}, "outside its window"),
        ("setup_costs", {"setup": [[0, 3], [0, 0]]}, "too soon"),
        ("setup_costs", {"start_on": [[0, 0], [4, None]]}, "exactly one machine"),
    ],
)
def test_checker_finds_the_fault(name, change, fault):
    data, solution = deepcopy(CASES[name])
    for key, value in change.items():
        (data if key in data else solution)[key] = value
    assert fault in next(FAMILIES[name].faults(data, solution))


def test_answers_that_cannot_be_right_are_faults():
    data, solution = CASES["setups"]
    runs = {
        "sound": Run("feasible", 0, 0, solution, bound=8),
        "hasty": Run("optimal", 0, 0, {"start": [[0, 2], [5, 7]], "objective": 9}),
        "boastful": Run("feasible", 0, 0, solution | {"objective": 7}),
        "gloomy": Run("infeasible", 0, 0),
        "broken": Run("error", 0, 0, error="exit code 1"),
    }
    blamed = {fault.split()[0] for fault in faults(FAMILIES["setups"], data, runs)}
    assert blamed == runs.keys() - {"sound"}


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "benchmarks.generated", *map(str, arguments)],
        cwd=CHECKOUT,
        capture_output=True,
        text=True,
        timeout=200,
    )


def test_command_solves_and_checks_every_family(tmp_path):
    run = command("--sizes", 6, "--seeds", 1, "--solvers", "fzn-sched", "--keep", tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    for name, family in FAMILIES.items():
        assert f"| {name}-6-1 | fzn-sched | optimal |" in run.stdout
        kept = json.loads((tmp_path / f"{name}-6-1.json").read_text())
        assert kept == family.data(6, 1) != family.data(6, 2)


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--sizes", 0], "must be positive"), (["--minizinc", "./none"], "cannot run ./none")],
)
def test_command_refuses_bad_flags(flags, message):
    run = command(*flags)
    assert run.returncode == 2
    assert message in run.stderr
