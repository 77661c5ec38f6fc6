"""The library among a model's other parts: search phases, other includes and the model's names."""

import re

import pytest

from tests.library import resource_families as resources
from tests.library.brute_force import value_of
from tests.library.drawing import drawn
from tests.library.families import CASES, EFFORT
from tests.library.running import DECOMPOSED, PORTABLE, output_of
from tests.library.terms import View, call, calls_in
from tests.library.writing import model_text, read_rows
from tests.minizinc_driver.driving import CHECKOUT

SOURCES = "\n".join(path.read_text() for path in (CHECKOUT / "mznlib/portable").rglob("*.mzn"))
PUBLIC = set(re.findall(r"^(?:predicate|function [^:]+:) (?!fzn_sched_)(\w+)\(", SOURCES, re.M))
# Every name that the library gives to an argument or a local.
LOCAL_NAMES = set(re.findall(r"(?:int|bool|string|\$\w): (?!fzn_sched_)(\w+)\b(?!\()", SOURCES))


def test_the_quick_share_makes_every_call():
    cases = [drawn(family, turn)[0] for family, turn in CASES]
    terms = [term for case in cases for term in (*case.constraints, *case.results)]
    made = {one.name for term in terms for one in calls_in(term)}
    elsewhere = {
        "search_phase",
        "sequence_order",
        "cumul_value",
        "cumul_segments",
        "state_segments",
    }
    assert PUBLIC - made == elsewhere


@pytest.mark.parametrize("turn", range(3 * EFFORT))
def test_search_phases_keep_the_optimum(turn, way):
    case, solutions = drawn(resources.setup_costs, turn)
    (sequence,) = case.sequences
    case.results += [call("end_of", task, 4) for task in sequence.tasks.items]
    phases = [call("search_phase", sequence), call("search_phase", View(sequence.tasks))]
    model = model_text(case, phases=[phases, phases[:1], phases[1:]][turn % 3])
    output = output_of(way, model)
    assert output.endswith("==========\n" if solutions else "=====UNSATISFIABLE=====\n"), model
    totals = [sum(value_of(result, one) for result in case.results) for one in solutions]
    found = [sum(row[-len(case.results) :]) for row in read_rows(output)]
    assert found[-1:] == sorted(totals)[:1], model


def test_a_decomposed_phase_branches_on_no_constant_presence():
    model = 'include "sched.mzn"; var opt 0..3: a; var 0..3: b;'
    model += "solve :: search_phase([a, b], [1, 1]) satisfy;"
    flat = output_of([*DECOMPOSED, "-c", "--output-fzn-to-stdout", "--no-output-ozn"], model)
    assert re.search(r"bool_search\(\[\w+\],", flat)


BESIDE_GLOBALS = """
include "globals.mzn";
include "sched.mzn";
enum JOB = {Cut, Sew, Press};
enum CLOTH = {Silk, Wool};
array [JOB] of var opt 0..20: start;
array [JOB] of int: size = [2, 3, 1];
array [JOB] of CLOTH: kind = [Silk, Wool, Silk];
array [CLOTH, CLOTH] of int: transition = [|0, 4|2, 0|];
array [JOB] of var 0..3: sequence;
array [JOB] of var 0..20: step;
array [JOB] of var JOB: last;
var 0..20: first;
var 0..20: end;
constraint forall (j in JOB) (presence_of(start[j]));
constraint no_overlap(sequence, start, size, kind, transition) /\\ first(sequence, Cut);
constraint disjunctive(start, size) /\\ cumulative(start, size, size, 3) /\\ all_different(step);
constraint span(first, end, start, size) /\\ isomorphism(step, size, start, size, last, Cut);
constraint cumul_at_most(step(first, 1) ++ pulse(start, size, 1), 2);
constraint type_of_prev(sequence, kind, Cut, Wool, Silk) = 2;
solve :: search_phase(start, size) minimize first + end;
output ["\\(sequence_order(sequence)) \\(start)\\n"];
"""
BEST = ["[Cut, Press, Sew] [0, 7, 2]", "----------", "=========="]


def test_beside_the_globals_and_under_the_librarys_own_names(way):
    own = set(re.findall(r": (\w+)", BESIDE_GLOBALS))
    others = "".join(f"var 0..0: {name};" for name in sorted((PUBLIC | LOCAL_NAMES) - own))
    assert output_of(way, BESIDE_GLOBALS + others).splitlines()[-3:] == BEST


@pytest.mark.parametrize(
    "constraint",
    [
        "presence_of(s) /\\ start_of(s, 1) > 2",
        "sequence([1], [s]) /\\ start_of(s, 1) > 2",
        "not point_relation(s, 3, point_before)",
    ],
)
def test_a_start_is_printed_though_its_presence_is_fixed_first(constraint):
    model = f'include "sched.mzn"; var opt 0..3: s; constraint {constraint};'
    assert output_of([*DECOMPOSED, "-a"], model).splitlines()[:-2] == ["s = 3;"]


def test_variables_without_bounds(way):
    model = """
        include "sched.mzn";
        var int: start; var int: height; var int: most;
        constraint cumul_at_most(pulse([start, 0], [2, 3], [height, 1]), most);
        constraint end_eval(start, 2, piecewise([1, 2], [3], 0, 0)) = 5;
        constraint height = 2 /\\ most <= 3;
    """
    assert output_of(way, model).split()[:9] == "start = 2; height = 2; most = 3;".split()


def test_this_solver_with_the_portable_folder(solver):
    assert output_of([*solver, *PORTABLE], BESIDE_GLOBALS).splitlines()[-3:] == BEST
