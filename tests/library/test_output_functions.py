"""What may be read in `output`, on every solution of random cases."""

from itertools import groupby, pairwise

import pytest

from tests.library import resource_families as resources
from tests.library import task_families as tasks
from tests.library.brute_force import row_of, value_of
from tests.library.drawing import drawn
from tests.library.families import EFFORT
from tests.library.resource_definitions import Hold, cumul_value
from tests.library.running import DECOMPOSED, all_rows, output_of
from tests.library.terms import call
from tests.library.writing import model_text

turns = pytest.mark.parametrize("turn", range(EFFORT))


def printed_beside(case, solutions, printed):
    """Each solution, with what the calls print for it. Only MiniZinc is at work here."""
    rows = all_rows(DECOMPOSED, model_text(case, printed))
    values = {row[: -len(printed)]: row[-len(printed) :] for row in rows}
    assert len(values) == len(rows)
    return [(solution, values[row_of(case, solution)]) for solution in solutions]


def triples(cells):
    return list(zip(cells[::3], cells[1::3], cells[2::3], strict=True))


@turns
@pytest.mark.parametrize(
    "family", [tasks.expressions, resources.neighbours, resources.setup_costs, resources.heights]
)
def test_expressions(family, turn):
    case, solutions = drawn(family, turn)
    for sequence in case.sequences:
        sequence.shown = True
    for solution, values in printed_beside(case, solutions, case.results):
        assert list(values) == [value_of(result, solution) for result in case.results]


@turns
def test_sequence_order(turn):
    case, solutions = drawn(resources.machines, turn)
    (sequence,) = case.sequences
    sequence.shown = True
    for solution, (order,) in printed_beside(case, solutions, [call("sequence_order", sequence)]):
        assert list(order) == solution[sequence]


@turns
def test_cumul_value_and_segments(turn):
    case, solutions = drawn(resources.tanks, turn)
    function = case.constraints[0].arguments[0]
    times, stretches = [-3, 1, 2, 9], [(-2, 9), (1, 3), (2, 2), (3, 1)]
    printed = [call("cumul_value", function, time) for time in times]
    printed += [call("cumul_segments", function, *stretch) for stretch in stretches]
    for solution, values in printed_beside(case, solutions, printed):
        fixed = value_of(function, solution)
        assert list(values[: len(times)]) == [cumul_value(fixed, time) for time in times]
        for stretch, cells in zip(stretches, values[len(times) :], strict=True):
            runs = groupby(range(*stretch), key=lambda time, fixed=fixed: cumul_value(fixed, time))
            levels = [(level, list(run)) for level, run in runs]
            assert triples(cells) == [(run[0], run[-1] + 1, level) for level, run in levels]


@pytest.mark.parametrize("turn", range(2 * EFFORT))
@pytest.mark.parametrize("family", [resources.states, resources.bridged_states])
def test_state_segments(family, turn):
    case, solutions = drawn(family, turn)
    needs, *matrix = case.constraints[0].arguments
    gap = value_of(matrix[0], {}) if matrix else {}
    printed = [call("state_segments", needs, *matrix)]
    for solution, (cells,) in printed_beside(case, solutions, printed):
        segments = triples(cells)
        asked = [need for need in value_of(needs, solution) if need.task.length > 0]
        holds = [need for need in asked if isinstance(need, Hold)]
        assert all(any(need.is_met_by(*one) for one in segments) for need in holds)
        for start, end, state in segments:
            held = [need for need in holds if need.is_met_by(start, end, state)]
            assert start == min(need.task.start for need in held)
            assert end == max(need.task.end for need in held)
            assert (state is None) == all(need.state is None for need in held)
            limits = [need for need in asked if need not in holds and state is not None]
            assert not any(need.is_broken_by(start, end, state) for need in limits)
        for (_, end, state), (start, _, next_state) in pairwise(segments):
            assert end + gap.get((state, next_state), 0) <= start


@pytest.mark.parametrize("optional", ["", "opt"])
def test_functions_built_in_a_loop_or_in_the_output(way, optional):
    model = f"""
        include "sched.mzn";
        enum JOB = {{Bake, Ice}};
        enum HEAT = {{Low, High}};
        array [JOB] of var {optional} 0..9: start;
        var {optional} 0..9: cleaning;
        array [JOB] of int: length = [2, 2];
        array [JOB] of HEAT: heat = [High, Low];
        array [int] of var opt int: load = [cell | j in JOB, cell in pulse(start[j], 2, 3)];
        any: needs = always_equal(start, length, heat) ++ always_constant(cleaning, 1);
        constraint cumul_at_most(load, 3) /\\ state_function(needs);
        constraint start[Bake] = 1 /\\ start[Ice] = 3 /\\ cleaning > 6 /\\ occurs(cleaning);
        solve minimize end_of(cleaning, 1);
        output [
          show(cumul_segments(load, 0, 6)), show(state_segments(needs)),
          show(cumul_value(pulse(cleaning, 1, 4) ++ cumul_constant(1), 7)), "\\n"
        ];
    """
    line = output_of(way, model).splitlines()[-3]
    assert line == "[0, 1, 0, 1, 5, 3, 5, 6, 0][1, 3, 2, 3, 5, 1, 7, 8, <>]5"
