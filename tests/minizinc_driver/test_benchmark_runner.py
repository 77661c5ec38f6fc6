import json
import subprocess
import sys

import pytest

from benchmarks.faults import faults
from benchmarks.instances import Instance
from benchmarks.runs import Run
from benchmarks.verify import InvalidScheduleError, Schedule, verified_makespan
from tests.minizinc_driver.driving import CHECKOUT

DATA = {
    "jobshop": {"machine": [[1, 2], [1, 2]], "duration": [[2, 1], [1, 2]]},
    "openshop": {"duration": [[2, 1], [1, 2]]},
    "flexible": {
        "job": [1, 2],
        "first_option": [1, 3, 4],
        "option_machine": [1, 2, 1],
        "option_duration": [1, 3, 2],
    },
    "rcpsp": {"duration": [2, 2], "capacity": [3], "demand": [[2, 2]], "arc": [[2, 1, -3]]},
    "multimode": {
        "first_mode": [1, 3, 4],
        "mode_duration": [1, 3, 2],
        "mode_demand": [[1, 1, 1], [5, 1, 1]],
        "capacity": [1, 4],
        "renewable": [True, False],
        "arc": [[1, 2]],
    },
}
OPEN_SHOP_MODEL = """
    array [1..2, 1..2] of int: duration;
    array [1..2, 1..2] of var 0..sum(duration): start;
    var 0..sum(duration): makespan;
    predicate apart(int: a, int: b, int: c, int: d) =
      start[a, b] + duration[a, b] <= start[c, d] \\/ start[c, d] + duration[c, d] <= start[a, b];
    constraint forall (i in 1..2) (apart(i, 1, i, 2) /\\ apart(1, i, 2, i));
    constraint forall (j, m in 1..2) (start[j, m] + duration[j, m] <= makespan);
    solve minimize makespan;
"""


@pytest.mark.parametrize(
    ("family", "start", "choice", "makespan"),
    [
        ("jobshop", [1, 3, 0, 1], [], 4),
        ("openshop", [0, 2, 2, 0], [], 3),
        ("flexible", [0, 0], [1, 0], 3),
        ("rcpsp", [0, 3], [], 5),
        ("multimode", [0, 3], [1, 0], 5),
    ],
)
def test_valid_schedule_gives_its_makespan(family, start, choice, makespan):
    assert verified_makespan(family, DATA[family], Schedule(start, choice)) == makespan


@pytest.mark.parametrize(
    ("family", "start", "choice", "fault"),
    [
        ("jobshop", [1, 0, 0, 1], [], "out of order"),
        ("jobshop", [0, 5, 1, 2], [], "overlap on machine 1"),
        ("jobshop", [0], [], "1 starts for 4 tasks"),
        ("openshop", [0, 1, 5, 7], [], "overlap on job 1"),
        ("flexible", [0, 0], [0, 0], "overlap on machine 1"),
        ("flexible", [0, 5], [2, 0], "exactly one of its options"),
        ("rcpsp", [0, 4], [], "time lag"),
        ("rcpsp", [0, 1], [], "resource 1"),
        ("rcpsp", [-2, 0], [], "before time 0"),
        ("multimode", [0, 2], [1, 0], "precedence"),
        ("multimode", [0, 3], [0, 0], "resource 2"),
    ],
)
def test_invalid_schedule_is_refused(family, start, choice, fault):
    with pytest.raises(InvalidScheduleError, match=fault):
        verified_makespan(family, DATA[family], Schedule(start, choice))


def test_wrong_optimum_contradicts_the_other_solver_and_the_published_bound(tmp_path):
    (tmp_path / "tiny.json").write_text(json.dumps(DATA["openshop"]))
    instance = Instance("prove", tmp_path / "openshop.mzn", tmp_path / "tiny.json", 3, 3)
    runs = {
        "right": Run("feasible", 0, 0, 3, 2, Schedule([0, 2, 2, 0], [])),
        "wrong": Run("optimal", 0, 0, 4, 4, Schedule([0, 3, 2, 0], [])),
    }
    assert faults(instance, runs) == [
        "openshop/tiny: wrong says none ends before 4, but the published schedule reaches 3",
        "openshop/tiny: wrong says none ends before 4, but right reaches 3",
    ]


def test_runner_scales_solves_and_prints_a_table(tmp_path, solver):
    (tmp_path / "openshop.mzn").write_text(OPEN_SHOP_MODEL)
    (tmp_path / "tiny.json").write_text(json.dumps(DATA["openshop"]))
    listing = tmp_path / "instances.csv"
    listing.write_text(
        "suite,model,data,published_lower,published_upper\nprove,openshop.mzn,tiny.json,3,3\n"
    )
    command = [sys.executable, "-m", "benchmarks", listing, "--scale", "10", "--solvers", solver[1]]
    lines = subprocess.check_output(command, cwd=CHECKOUT, text=True, timeout=120).splitlines()
    name, published, _, status, makespan = lines[2].strip("| ").split(" | ")[:5]
    assert (name, published, status, makespan) == ("openshop/tiny", "30", "optimal", "30")
    assert lines[-1] == "No faults or contradictions."
