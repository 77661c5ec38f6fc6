"""Search annotations, in the form that MiniZinc gives them to the solver."""

import pytest

from tests.minizinc_driver.driving import minizinc

DECLARATIONS = """
    enum Colour = {Red, Green, Blue};
    array [0..1, 1..2] of var 1..5: grid;
    array [1..2] of var 1..5: x;
    array [1..2] of var bool: b;
    array [1..2] of var opt 1..5: o;
    var Colour: c;
    var set of 1..3: s;
"""
DESCENDING = "int_search(x, input_order, indomain_max)"


@pytest.mark.parametrize(
    ("annotation", "shown", "first"),
    [
        ("int_search(grid, first_fail, indomain_median)", "grid", "[3, 3, 3, 3]"),
        ("int_search([c], smallest, indomain_middle, complete)", "c", "Green"),
        ("int_search(o, input_order, indomain_max)", "o", "[5, 5]"),
        ("bool_search(b, input_order, indomain_max)", "b", "[true, true]"),
        ("set_search([s], input_order, indomain_min)", "card(s)", "3"),
        (f"seq_search([int_search([], smallest, indomain), {DESCENDING}])", "x", "[5, 5]"),
        (f"restart_geometric(1.5, 10) :: restart_none :: {DESCENDING}", "x", "[5, 5]"),
        (f"restart_luby(9) :: relax_and_reconstruct(x, 70) :: {DESCENDING}", "x", "[5, 5]"),
        (f"warm_start(x, [<>, 2]) :: {DESCENDING}", "x", "[5, 2]"),
        ("warm_start_array([warm_start(b, [true, false])])", "b", "[true, false]"),
        ("warm_start([s], [{1, 3}])", "s", "{1,3}"),
    ],
)
def test_annotation_decides_the_first_solution(solver, annotation, shown, first):
    model = f"{DECLARATIONS} solve :: {annotation} satisfy; output [show({shown})];"
    assert minizinc(*solver, model=model, quiet=True).splitlines()[0] == first
