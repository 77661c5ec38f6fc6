"""The standard flags and the output protocol."""

import json
import subprocess

import pytest

from tests.command.running import COMMAND, COMPLETE, SEPARATOR, UNSATISFIABLE, pigeonholes

PAIR = """
    var 1..3: x :: output_var;
    var 1..3: y :: output_var;
    constraint int_lt(x, y);
"""
ASCENDING = ":: int_search([x, y], input_order, indomain_min, complete)"
SATISFY = f"{PAIR} solve {ASCENDING} satisfy;"
MAXIMIZE = f"{PAIR} solve {ASCENDING} maximize y;"
RANDOM = """
    var 1..30: x :: output_var;
    solve :: int_search([x], input_order, indomain_random, complete) satisfy;
"""


def pairs(*solutions):
    return "".join(f"x = {x};\ny = {y};\n{SEPARATOR}" for x, y in solutions)


@pytest.mark.parametrize(
    ("model", "flags", "expected"),
    [
        (SATISFY, "", pairs((1, 2))),
        (SATISFY, "-i", pairs((1, 2))),
        (SATISFY, "-a", pairs((1, 2), (1, 3), (2, 3)) + COMPLETE),
        (SATISFY, "-n 2", pairs((1, 2), (1, 3))),
        (SATISFY, "-a -n 2", pairs((1, 2), (1, 3))),
        (SATISFY, "-n 9", pairs((1, 2), (1, 3), (2, 3)) + COMPLETE),
        (MAXIMIZE, "", pairs((1, 3)) + COMPLETE),
        (MAXIMIZE, "-t 0", pairs((1, 3)) + COMPLETE),
        (MAXIMIZE, "-t 99999999999999999999", pairs((1, 3)) + COMPLETE),
        (MAXIMIZE, "-a", pairs((1, 2), (1, 3)) + COMPLETE),
        (MAXIMIZE, "-i", pairs((1, 2), (1, 3)) + COMPLETE),
        (MAXIMIZE, "-n 1", pairs((1, 2))),
        (f"{PAIR} constraint int_le(3, x); solve satisfy;", "-a", UNSATISFIABLE),
        (f"{PAIR} constraint int_le(3, x); solve minimize x;", "", UNSATISFIABLE),
        ("solve satisfy;", "-a", SEPARATOR + COMPLETE),
    ],
)
def test_exact_output(solve, model, flags, expected):
    assert solve(model, *flags.split()) == (0, expected, "")


def test_every_kind_of_output_item(solve):
    model = """
        var bool: b :: output_var = true;
        var -4..-4: x :: output_var;
        var 0..9: hidden;
        array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, 1, 2, x];
        array [1..0] of var int: none :: output_array([1..0]) = [];
        solve satisfy;
    """
    assert solve(model, "-a").out == (
        "b = true;\nx = -4;\ngrid = array2d(0..1, -1..0, [-4, 1, 2, -4]);\n"
        f"none = array1d(1..0, []);\n{SEPARATOR}{COMPLETE}"
    )


def test_free_search_ignores_the_restart_annotation(solve):
    model = (
        pigeonholes(7)
        + "solve :: restart_none :: bool_search([p0_0], smallest, indomain, complete) satisfy;"
    )
    fixed, free = solve(model, "-s"), solve(model, "-s", "-f")
    assert fixed.status == free.status == UNSATISFIABLE
    assert int(fixed.statistics["restarts"]) <= 1 < int(free.statistics["restarts"])


def test_seed_decides_the_order(solve):
    seeds = [7, 7, 8, 18446744073709551615, -1]
    orders = [[found["x"] for found in solve(RANDOM, "-a", "-r", seed).solutions] for seed in seeds]
    assert all(sorted(order) == list(range(1, 31)) for order in orders)
    assert orders[0] == orders[1] != orders[2] != orders[3]


def test_statistics_follow_the_status(solve):
    result = solve(MAXIMIZE, "-s")
    assert result.out.startswith(pairs((1, 3)) + COMPLETE + "%%%mzn-stat: ")
    assert result.out.endswith("\n%%%mzn-stat-end\n")
    expected = {"objective": "3", "objectiveBound": "3", "nSolutions": "2", "restarts": "0"}
    assert expected.items() <= result.statistics.items()
    assert {"initTime", "solveTime", "nodes", "failures", "peakDepth"} <= set(result.statistics)


def test_bound_of_an_unfinished_search_is_on_the_far_side(solve):
    statistics = solve(MAXIMIZE, "-s", "-n", 1).statistics
    assert (statistics["objective"], statistics["objectiveBound"]) == ("2", "3")


def test_log_goes_to_standard_error(solve):
    result = solve(MAXIMIZE, "-v")
    assert result.out == pairs((1, 3)) + COMPLETE
    assert "read 2 variables and 1 constraints" in result.err
    assert "objective 3" in result.err
    assert all(line.startswith("%") for line in result.err.splitlines())


def test_unknown_annotation_is_a_warning_with_its_line(solve):
    result = solve(f"{PAIR} solve :: clever(x) {ASCENDING} satisfy;")
    assert (result.code, result.out) == (0, pairs((1, 2)))
    assert result.err.startswith("model.fzn:5: warning: ignoring the annotation clever")


@pytest.mark.parametrize("flags", ["-n -1", "-t 1.5", "-r many", "-z"])
def test_bad_flag_is_named(solve, flags):
    result = solve(SATISFY, *flags.split())
    assert (result.code, result.out) == (2, "")
    assert flags.split()[0] in result.err.splitlines()[-1]


def test_json_gives_the_same_output_as_text(solve):
    text = """
        var {0, 2, 3, 4}: x :: output_var;
        var 0..4: y;
        var bool: b :: output_var;
        array [1..2] of var int: both :: output_array([1..2]) = [x, y];
        constraint fzn_sched_disjunctive(both, [2, 1]);
        constraint int_le_reif(x, y, b);
        solve :: int_search(both, first_fail, indomain_max, complete) minimize y;
    """
    index_sets = {"id": "output_array", "args": [[{"set": [[1, 2]]}]]}
    search = {"id": "int_search", "args": ["both", "first_fail", "indomain_max", "complete"]}
    document = {
        "variables": {
            "x": {"type": "int", "domain": [[0, 0], [2, 4]]},
            "y": {"type": "int", "domain": [[0, 4]]},
            "b": {"type": "bool"},
        },
        "arrays": {"both": {"a": ["x", "y"], "ann": [index_sets]}},
        "constraints": [
            {"id": "fzn_sched_disjunctive", "args": ["both", [2, 1]]},
            {"id": "int_le_reif", "args": ["x", "y", "b"]},
        ],
        "output": ["x", "b", "both"],
        "solve": {"method": "minimize", "objective": "y", "ann": [search]},
    }
    result = solve(text, "-a")
    assert result.out.endswith(f"b = false;\nboth = array1d(1..2, [4, 0]);\n{SEPARATOR}{COMPLETE}")
    assert solve(json.dumps(document), "-a") == result


def test_mistyped_subcommand_is_blamed_rather_than_its_arguments(tmp_path):
    command = [COMMAND, "explian", "model.mzn"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert run.returncode == 2
    assert "'explian' is neither a FlatZinc file nor a subcommand (register," in run.stderr
