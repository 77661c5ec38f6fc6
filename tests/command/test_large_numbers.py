"""Arithmetic is exact or refused, and a range that was only assumed never proves anything."""

import pytest

from tests.command.running import COMPLETE, UNKNOWN, UNSATISFIABLE

EXACT = 2**53
LARGE = 2**58


def model(domains, constraints, goal="satisfy"):
    """Variables x, y and z, as many as there are domains, and one constraint a line."""
    named = zip("xyz", domains.split(), strict=False)
    lines = [f"var {domain}: {name} :: output_var;" for name, domain in named]
    lines += [f"constraint {call};" for call in constraints.split(";") if call]
    return "\n".join([*lines, f"solve {goal};"])


@pytest.mark.parametrize(("goal", "x"), [("maximize", EXACT), ("minimize", 1 - EXACT)])
def test_values_are_exact_where_floats_are_not(solve, goal, x):
    text = model(f"{-EXACT}..{EXACT} " * 2, "int_lin_eq([3, -3], [x, y], 3)", f"{goal} x")
    result = solve(text, "-s")
    assert (result.solutions, result.status) == ([{"x": x, "y": x - 1}], COMPLETE)
    assert result.statistics["objective"] == str(x)


def test_large_product_and_quotient_are_exact(solve):
    text = model(
        "int int int",
        f"int_times(94906267, 94906265, x); int_div(x, -7, y); int_mod({EXACT + 1}, x, z)",
    )
    x = 94906267 * 94906265
    assert solve(text).solutions == [{"x": x, "y": -(x // 7), "z": (EXACT + 1) % x}]


@pytest.mark.parametrize(
    ("domains", "call"),
    [
        (f"0..{LARGE} " * 3, f"int_lin_eq([{LARGE}, 3, -5], [x, y, z], 1)"),
        (f"0..{LARGE} " * 3, "int_lin_le([1001, 1003, -1005], [x, y, z], 0)"),
        ("int int int", f"int_le(x, {2**63 - 1})"),
        ("int int int", f"int_times({LARGE}, {LARGE}, x)"),
    ],
)
def test_overflow_is_refused_with_the_constraint_named(solve, domains, call):
    result = solve(model(domains, call))
    assert (result.code, result.out) == (1, "")
    assert result.err.startswith(f"model.fzn:4: error: {call.split('(')[0]}: its numbers are too")


@pytest.mark.parametrize(
    ("domains", "constraints", "goal"),
    [
        ("int", "", "minimize x"),
        ("int", "int_le(5, x)", "maximize x"),
        (f"0..{2**62}", "", "maximize x"),
        ("int int", "int_lin_le([1, -1000], [x, y], 0)", "maximize x"),
        ("int int", "int_times(x, x, y)", "maximize x"),
        ("int int int", "int_le(2, x); int_le(y, -2); int_times(x, y, z)", "minimize z"),
        ("int int", "int_div(x, 1000, y)", "maximize y"),
        ("int int", "int_abs(x, y)", "maximize y"),
        ("0..100 int", "int_pow(2, x, y)", "maximize x"),
        ("int int", "int_pow(2, x, y)", "maximize x"),
        ("int int", "fzn_sched_disjunctive([x, y], [2, 3])", "minimize x"),
    ],
)
def test_best_in_the_assumed_range_is_not_called_optimal(solve, domains, constraints, goal):
    result = solve(model(domains, constraints, goal))
    assert (result.code, len(result.solutions), result.status) == (0, 1, "")
    assert "proves nothing; give bounds to variables such as" in result.err


@pytest.mark.parametrize(
    ("domains", "constraints"),
    [
        ("int int", f"int_le({2**40}, x); int_times(x, x, y)"),
        (f"{2**40}..{2**41} {2**40}..{2**41} int", "int_times(x, y, z)"),
        ("int int int", f"int_le({2**40}, x); int_le({2**40}, y); int_div(z, x, y)"),
        ("70..80 int", "int_pow(2, x, y)"),
    ],
)
def test_solution_beyond_the_assumed_range_is_not_called_unsatisfiable(solve, domains, constraints):
    result = solve(model(domains, constraints))
    assert (result.code, result.out) == (0, UNKNOWN)
    assert "proves nothing" in result.err


@pytest.mark.parametrize(
    ("domains", "constraints", "goal", "best"),
    [
        ("int", "int_le(5, x)", "minimize x", 5),
        ("int int", "int_le(3, y); int_lin_le([-1, 2], [x, y], 0)", "minimize x", 6),
        ("int int", "int_times(y, y, x)", "minimize x", 0),
        ("int int int", "int_le(2, y); int_le(3, z); int_times(y, z, x)", "minimize x", 6),
        ("int int", "int_times(x, y, 12)", "maximize x", 12),
        ("int int", "int_mod(y, 7, x)", "maximize x", 6),
        ("int int", "int_pow(2, x, y); int_le(y, 1000)", "maximize x", 9),
        (
            "int int",
            "int_le(0, y); int_le(y, 1); int_le(0, x); fzn_sched_disjunctive([x, y], [2, 3])",
            "minimize x",
            3,
        ),
    ],
)
def test_optimum_that_needs_no_range_is_proved(solve, domains, constraints, goal, best):
    result = solve(model(domains, constraints, goal))
    assert (result.solutions[-1]["x"], result.status, result.err) == (best, COMPLETE, "")


@pytest.mark.parametrize(
    ("domains", "constraints"),
    [
        ("int int", "int_lt(x, y); int_lt(y, x)"),
        ("int int", "fzn_sched_all_different([x, y, x])"),
        ("int int", "int_lin_eq([2, 4], [x, y], 1)"),
        ("int int", "int_times(x, x, y); int_lt(y, 0)"),
        ("int int", "int_times(x, x, y); int_eq(y, 2)"),
        ("int int", "int_le(0, x); int_le(x, y); int_lt(y, 0)"),
    ],
)
def test_refutation_that_needs_no_range_is_reported(solve, domains, constraints):
    assert solve(model(domains, constraints)) == (0, UNSATISFIABLE, "")


def test_positive_cycle_is_refuted_without_walking_the_horizon(solve):
    cycle = "int_lin_le([1, -1], [x, y], -2); int_lt(y, z); int_lin_le([1, -1], [z, x], 2)"
    result = solve(model(f"0..{10**15} " * 3, cycle), "-s")
    assert result.status == UNSATISFIABLE
    assert int(result.statistics["propagations"]) < 100


def test_huge_exponent_keeps_its_parity(solve):
    text = model(f"-3..3 {EXACT}..{EXACT + 1} -9..9", "int_pow(x, y, z)")
    result = solve(text, "-a")
    expected = [(x, y, x ** (2 + y % 2)) for x in (-1, 0, 1) for y in (EXACT, EXACT + 1)]
    assert sorted(tuple(found.values()) for found in result.solutions) == expected
    assert result.status == COMPLETE


@pytest.mark.parametrize(
    ("domains", "constraints", "goal", "status"),
    [
        ("5..infinity", "", "minimize x", COMPLETE),
        ("5..infinity", "", "maximize x", ""),
        ("int bool", "set_in_reif(x, 5..infinity, y); bool_eq(y, false)", "maximize x", COMPLETE),
        ("int bool", "set_in_reif(x, -infinity..5, y)", "maximize x", ""),
    ],
)
def test_set_with_an_infinite_end_bounds_one_side(solve, domains, constraints, goal, status):
    result = solve(model(domains, constraints, goal))
    assert (result.code, len(result.solutions), result.status) == (0, 1, status)
