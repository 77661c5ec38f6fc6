"""A mistake stops the compilation, with a message in the modeller's terms."""

import re

import pytest

from tests.library.families import EFFORT
from tests.library.running import DECOMPOSED, attempt

DECLARATIONS = """
include "sched.mzn";
enum KIND = {Red, Green, Blue};
array [1..3] of var opt 0..9: s;
array [1..3] of var 1..2: d;
array [0..2] of var 1..2: shifted;
array [1..3] of var 0..3: seq;
array [1..3] of var opt 1..3: map;
array [1..3] of KIND: kind = [Red, Green, Blue];
var opt 0..9: a;
var bool: switch;
var int: unbounded;
any: calendar = stepwise([100, 0], [4]);
any: load = pulse(s, d, 1);
any: needs = always_equal(s, d, kind);
"""
SAME = "must have the same index sets"
MISTAKES = {
    "no_overlap(s, shifted)": f"no_overlap: the starts and durations {SAME}",
    "no_overlap(seq, s, [1, 1])": f"no_overlap: the starts and durations {SAME}",
    "no_overlap(shifted, s, d)": f"no_overlap: the positions and starts {SAME}",
    "no_overlap(s, d, [1, 1], [|0|])": f"no_overlap: the starts and types {SAME}",
    "sequence(shifted, s)": f"sequence: the positions and starts {SAME}",
    "sched_span(a, 3, s, shifted)": f"sched_span: the starts and durations {SAME}",
    "sched_alternative(a, 1, s, shifted)": f"sched_alternative: the starts and durations {SAME}",
    "synchronize(a, 1, s, [1, 1])": f"synchronize: the starts and durations {SAME}",
    "isomorphism(s, d, s, shifted)": f"isomorphism: the starts and durations {SAME}",
    "isomorphism(s, d, s, d, map[1..2])": f"isomorphism: the map and the second tasks {SAME}",
    "isomorphism(s, d, s, d, shifted, 0)": f"isomorphism: the map and the second tasks {SAME}",
    "cumul_at_most(pulse(s, d, shifted), 2)": f"pulse: the starts and heights {SAME}",
    "cumul_at_most(step([1, 2], [1]), 2)": f"step: the times and heights {SAME}",
    "always_in(load, s, d, [0, 0], [1, 1])": f"always_in: the starts and limits {SAME}",
    "state_function(always_equal(s, d, [1]))": f"always_equal: the starts and states {SAME}",
    "state_function(always_no_state([1, 5], [1]))": "always_no_state: the starts and durations",
    "length_of_next(seq, shifted, 1, 0) > 0": "length_of_next: the sequence and the other arrays",
    "end_of_prev(seq, s, shifted, 1, 0) > 0": f"end_of_prev: the starts and durations {SAME}",
    "setup_cost(seq, [1, 1], [|0|]) > 0": f"setup_cost: the sequence and the types {SAME}",
    "no_overlap(s, [1, -2, 1])": "no_overlap: the duration -2 is negative",
    "cumul_at_most(pulse(a, -1, 1), 2)": "pulse: the duration -1 is negative",
    "forbid_extent(a, -1, calendar)": "forbid_extent: the duration -1 is negative",
    "no_overlap(s, d, [1, 2, 1], [|0, -1|1, 0|])": "transition time from 1 to 2 is -1",
    "state_function(needs, array2d(KIND, KIND, [0, 1, 1, 1, 0, 1, 1, -4, 0]))": (
        "state_function: the transition time from Blue to Green is -4"
    ),
    "no_overlap(seq, s, d, [1, 2, 3], [|0, 1|1, 0|])": "the type 3 is not in the matrix",
    "no_overlap(s, d, [1, 1, 1], [|0, 1|])": "same index set for its rows and columns",
    "setup_cost(seq, [1, 2, 0], [|0, 1|1, 0|]) > 0": "setup_cost: the type 0 is not in the matrix",
    "setup_cost(seq, [1, 1, 1], [|0, 1|]) > 0": "setup_cost: the cost matrix must have the same",
    "setup_cost(seq, [1, 1, 1], [|0|], [1, 2]) > 0": "setup_cost: the first costs must have",
    "first(seq, 4)": "first: the task 4 is not in the sequence",
    "prev(seq, 1, 0)": "prev: the task 0 is not in the sequence",
    "switch \\/ start_of_next(seq, s, 7, 0) > 0": "start_of_next: the task 7 is not in",
    "state_function(needs, array2d(KIND, KIND, [0, 1, 5, 1, 0, 1, 1, 1, 0]))": (
        "triangle inequality: from Red to Blue takes 5, but by way of Green only 2"
    ),
    "state_function(always_equal(a, 1, 3), [|0, 1|1, 0|])": "the state 3 is not in the matrix",
    "state_function(always_equal(a, 1, unbounded))": "always_equal: a variable state needs bounds",
    "state_function(always_in(a, 1, 3, 2))": "always_in: the lowest state, 3, is above the highest",
    "intensity(a, d[1], 1, stepwise([100, 120], [3]))": "the function takes the value 120",
    "intensity(a, d[1], 1, calendar, 10)": "must stay from 0 to the granularity, 10",
    "intensity(a, d[1], 1, stepwise([-1], []))": "intensity: the function takes the value -1",
    "intensity(a, d[1], 1, calendar, 0)": "intensity: the granularity must be positive",
    "intensity(a, d[1], 1, piecewise([0, 1], [3], 0, 1))": "intensity: the function must be a step",
    "forbid_start(a, 1, piecewise([0, 1], [3], 0, 1))": "forbid_start: the function must be a step",
    "forbid_end(a, 1, [|0, 1, 0|3, 0, 0|])": "forbid_end: the function must be made by stepwise",
    "end_eval(a, 1, [|0, 1, 0|]) > 0": "end_eval: the function must be made by stepwise",
    "forbid_end(a, 1, stepwise([1, 0], [2, 3]))": "stepwise: 2 times need 3 values, not 2",
    "forbid_end(a, 1, stepwise([1, 0, 1], [3, 3]))": "stepwise: times must rise",
    "end_eval(a, 1, piecewise([1], [3], 0, 0)) > 0": "piecewise: 1 times need 2 slopes, not 1",
    "end_eval(a, 1, piecewise([1, 2, 3], [3, 2], 0, 0)) > 0": "piecewise: times may not fall",
    "end_eval(a, 1, piecewise([1, 2, 3, 4], [2, 2, 2], 0, 0)) > 0": "given more than twice",
    "end_eval(a, 1, piecewise([1, 1], [2, 3], [2], 0, 0, 2)) > 0": "slope 1/3 times the scale 2",
    "end_eval(a, 1, piecewise([1, 1], [2, 0], [2], 0, 0, 2)) > 0": "a run must be positive",
    "end_eval(a, 1, piecewise([1, 1], [2], [2], 0, 0, 2)) > 0": "each rise needs one run",
    "cumul_at_most(needs, 2)": "cumul_at_most: a cumul function must be made of pulse",
    "cumul_at_least(s, 2)": "cumul_at_least: a cumul function must be made of pulse",
    "cumul_range(load ++ [3], 0, 2)": "cumul_range: a cumul function must be made of pulse",
    "always_in(needs, a, 1, 0, 2)": "always_in: a cumul function must be made of pulse",
    "cumul_at_most([c | t in 1..3 where seq[t] = 1, c in pulse(s[t], 1, 1)], 1)": (
        "no variable condition in a where or if"
    ),
    "state_function(load)": "state_function: the needs must be made of always_equal",
    "height_at_start(s[1], d[1], load) > 0": "height_at_start: give it only this task's own",
}
UNREIFIED = {
    "intensity(a, d[1], d[2], calendar)": "intensity",
    "forbid_start(a, 1, calendar)": "forbid_start",
    "forbid_end(a, 1, calendar)": "forbid_end",
    "forbid_extent(a, 1, calendar)": "forbid_extent",
    "sched_span(a, 4, s, d)": "sched_span",
    "sched_alternative(a, 1, s, d)": "sched_alternative",
    "isomorphism(s, d, [a], [1])": "isomorphism",
    "isomorphism([a], [1], s, d, map)": "isomorphism",
    "isomorphism([a], [1], s, d, seq, 0)": "isomorphism",
    "sequence(seq, s)": "sequence",
    "no_overlap(s, d)": "no_overlap",
    "no_overlap(seq, s, d)": "no_overlap",
    "first(seq, 1)": "first",
    "last(seq, 1)": "last",
    "before(seq, 1, 2)": "before",
    "prev(seq, 1, 2)": "prev",
    "cumul_at_most(load, 1)": "cumul_at_most",
    "cumul_at_least(load, 0)": "cumul_at_least",
    "cumul_range(load, 0, 1)": "cumul_range",
    "always_in(load, a, 2, 1, 1)": "always_in",
    "state_function(needs ++ always_constant(a, 1))": "state_function",
}
CONTEXTS = ["switch \\/ {}", "not {}", "switch <-> {}", "{} -> switch", "if switch then {} endif"]
EXPECTED = {text: re.escape(message) for text, message in MISTAKES.items()}
for number, (text, name) in enumerate(UNREIFIED.items()):
    for context in (CONTEXTS * len(UNREIFIED))[number:][: min(EFFORT, len(CONTEXTS))]:
        EXPECTED[context.format(text)] = rf"\b{name}\b.* must always hold"
# A quick run tries each mistake one way.
RUNS = [
    (text, native)
    for number, text in enumerate(EXPECTED)
    for native in (True, False)
    if EFFORT > 1 or native == number % 2
]


@pytest.mark.parametrize(("mistake", "native"), RUNS)
def test_a_mistake_is_named(mistake, native, solver):
    flags = [*(solver if native else DECOMPOSED), "-c", "--output-fzn-to-stdout", "--no-output-ozn"]
    run = attempt(flags, f"{DECLARATIONS}\nconstraint {mistake};")
    assert run.returncode != 0
    assert re.search(EXPECTED[mistake], run.stderr), run.stderr
    assert "Warning" not in run.stderr
