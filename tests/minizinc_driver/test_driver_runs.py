"""The standard flags and the example, through the `minizinc` command."""

from tests.minizinc_driver.driving import CHECKOUT, minizinc, solve

BAKERY = CHECKOUT / "examples" / "bakery.mzn"
THREE_TASKS = """
    include "disjunctive.mzn";
    array [1..3] of var 0..3: start;
    constraint disjunctive(start, [1, 2, 1]);
"""


def test_example_is_solved_and_proved(solver):
    lines = minizinc(*solver, "-f", BAKERY).splitlines()
    assert lines[-3:] == ["Everything is baked by 07:30.", "-" * 10, "=" * 10]


def test_intermediate_solutions_improve(solver):
    solutions, status = solve(*solver, "-i", "-r", "7", "-t", "60000", BAKERY)
    finishes = [solution["finish"] for solution in solutions]
    assert finishes == sorted(set(finishes), reverse=True)
    assert (finishes[-1], status) == (210, "OPTIMAL_SOLUTION")


def test_solution_count_is_limited(solver):
    solutions, status = solve(*solver, "-n", "2", model=THREE_TASKS)
    assert (len(solutions), status) == (2, None)


def test_overload_is_unsatisfiable(solver):
    model = THREE_TASKS + "constraint forall (s in start) (s <= 1);"
    assert solve(*solver, model=model) == ([], "UNSATISFIABLE")


def test_statistics_reach_the_user(solver):
    assert "%%%mzn-stat: solveTime=" in minizinc(*solver, "-s", "-v", model=THREE_TASKS)
