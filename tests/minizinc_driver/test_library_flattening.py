import re

import pytest

from fzn_sched.check.meanings import MEANINGS
from tests.minizinc_driver.driving import CHECKOUT, calls, flatten, version
from tests.minizinc_driver.scheduling_cases import GLOBALS, random_case

DECLARATIONS = """
    include "globals.mzn";
    var 0..9: x; var 0..9: y; var 0..9: z; var 0..3: d; var bool: b;
"""


@pytest.mark.parametrize(
    ("constraint", "native"),
    [
        ("disjunctive([x, y], [2, d])", "fzn_sched_disjunctive"),
        ("disjunctive([x, y], [2, 3])", "fzn_sched_disjunctive_strict"),
        ("disjunctive_strict([x, y], [2, d])", "fzn_sched_disjunctive_strict"),
        ("disjunctive([x, <>, y], [2, 1, d])", "fzn_sched_disjunctive_opt"),
        ("disjunctive_strict([x, <>, y], [2, 1, d])", "fzn_sched_disjunctive_strict_opt"),
        ("cumulative([x, y], [2, d], [1, d], z)", "fzn_sched_cumulative"),
        ("cumulative([x, <>, y], [2, 1, d], [1, 1, d], z)", "fzn_sched_cumulative_opt"),
        ("span(x, d, [y, <>, z], [1, 1, 2])", "fzn_sched_span"),
        ("span(<>, d, [y, <>], [1, 2])", "fzn_sched_span"),
        ("alternative(x, d, [y, <>], [1, 2])", "fzn_sched_alternative"),
        ("x = max([y, z, d])", "array_int_maximum"),
        ("x = min([y, z, d])", "array_int_minimum"),
    ],
)
def test_constraint_becomes_one_native_call(solver, constraint, native):
    flatzinc = flatten(solver, f"{DECLARATIONS} constraint {constraint};")
    assert calls(flatzinc) == {native: 1}


def test_reified_clause_is_native(solver):
    model = "array [1..3] of var bool: p; constraint p[1] <-> clause([p[2]], [p[3]]);"
    assert calls(flatten(solver, model)) == {"bool_clause_reif": 1}


@pytest.mark.parametrize("option", ["", "mzn_absent_zero = true;", "mzn_absent_zero = false;"])
def test_optional_start_costs_one_presence_and_one_value(solver, option):
    model = f"""
        include "globals.mzn"; {option}
        array [3..6] of var opt 1..9: start;
        array [3..6] of int: duration = array1d(3..6, [1, 2, 3, 4]);
        constraint disjunctive(start, duration);
        constraint cumulative(start, duration, duration, 5);
    """
    flatzinc = flatten(solver, model)
    assert len(re.findall("^var ", flatzinc, re.MULTILINE)) == 8
    links = {} if "false" in option else {"int_ne_reif": 4}
    natives = {"fzn_sched_disjunctive_strict_opt": 1, "fzn_sched_cumulative_opt": 1}
    assert calls(flatzinc) == natives | links


@pytest.mark.parametrize("name", GLOBALS)
def test_reified_global_becomes_builtins(solver, name):
    model = random_case(name, 0).model("holds <-> {}", "var bool: holds;")
    used = calls(flatten(solver, model))
    assert used
    assert all(call in MEANINGS and not call.startswith("fzn_") for call in used), used


def test_reified_maximum_compares_with_the_native_one(solver):
    flatzinc = flatten(solver, f"{DECLARATIONS} constraint b <-> maximum(x, [y, z, d]);")
    assert calls(flatzinc) == {"array_int_maximum": 1, "int_eq_reif": 1}


def test_set_variable_becomes_booleans(solver):
    flatzinc = flatten(solver, "var set of 1..3: chosen; constraint card(chosen) = 2;")
    assert re.findall(r"^var (\w+)", flatzinc, re.MULTILINE) == ["bool"] * 3


def test_constant_set_is_not_listed_member_by_member(solver):
    model = r"var 0..100000: x; var bool: b; constraint b \/ x in 5..50000;"
    flatzinc = flatten(solver, model)
    assert calls(flatzinc)["set_in_reif"] == 1
    assert len(flatzinc) < 1000


def test_no_library_file_collides_with_the_standard_library(solver):
    # The standard library includes a hook only if it has the global.
    hooks = sorted(path.name for path in (CHECKOUT / "mznlib").glob("fzn_*.mzn"))
    usable = [name for name in hooks if "cumulatives" not in name or version() >= (2, 8)]
    includes = "".join(f'include "{name}";' for name in ["globals.mzn", *usable])
    assert calls(flatten(solver, f"{includes} var 1..2: x;")) == {}
