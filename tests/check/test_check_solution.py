import subprocess
import sys

import pytest

from fzn_sched.check.solution import check_solution
from fzn_sched.errors import InternalError
from fzn_sched.flatzinc.model import Constraint, FlatModel, IntSet, Solve, Variable
from tests.minizinc_driver.driving import CHECKOUT

X = Variable(0, "x", "int", IntSet.of([1, 2, 5]), 1)
Y = Variable(1, "y", "int", None, 2)
B = Variable(2, "b", "bool", None, 3)


def model_of(*calls, variables=(X, Y, B)):
    constraints = [Constraint(name, args, (), 10 + at) for at, (name, args) in enumerate(calls)]
    return FlatModel(list(variables), constraints, [], Solve("satisfy", None, (), 99))


def complaint(model, values):
    with pytest.raises(InternalError) as raised:
        check_solution(model, values)
    return str(raised.value)


def test_only_the_violated_constraint_is_named():
    model = model_of(
        ("bool_clause", ([B, False], [True])),
        ("int_lin_le_reif", ([1, -1], [X, Y], -2, B)),
    )
    check_solution(model, [5, 2**70, 1])
    assert complaint(model, [5, 6, 1]) == (
        "the solution violates the constraint on line 11: int_lin_le_reif([1, -1], [5, 6], -2, 1)"
    )


def test_value_in_a_hole_of_the_domain():
    assert complaint(model_of(), [3, 0, 0]) == (
        "the solution gives x (line 1) the value 3, outside its domain {1..2, 5}"
    )


def test_boolean_must_be_zero_or_one():
    assert "b (line 3) the value 2" in complaint(model_of(), [1, 0, 2])


def test_missing_value():
    assert complaint(model_of(), [1, 0]) == "the solution has 2 values for 3 variables"


@pytest.mark.parametrize(
    "call", [("no_such", (X,)), ("int_le", (X,)), ("int_lin_le", ([1], [X, Y], 9))]
)
def test_constraint_that_cannot_be_checked_never_passes(call):
    assert f"{call[0]} (line 10)" in complaint(model_of(call), [1, 0, 0])


def test_large_resource_is_checked_and_its_message_stays_short():
    count = 10_000
    starts = [Variable(at, f"s{at}", "int", None, 1) for at in range(count)]
    model = model_of(("fzn_sched_disjunctive", (starts, [10**9] * count)), variables=starts)
    values = [at * 10**9 for at in range(count)]
    check_solution(model, values)
    values[-1] -= 1
    message = complaint(model, values)
    assert "and 9988 more" in message
    assert len(message) < 500


def test_import_brings_in_no_engine_and_no_heavy_package():
    code = "import sys, fzn_sched.check.solution; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=CHECKOUT, text=True).split()
    assert {"numpy", "lark", "fzn_sched.engine"}.isdisjoint(loaded)
