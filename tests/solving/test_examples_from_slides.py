"""The worked examples of Vilím's slides on propagation in CP Optimizer.

A window is (release, deadline, duration). The numbers that the slides give only in a figure were
reconstructed to fit their text, and each test says which.
"""

from itertools import pairwise

import pytest
from root import BASIC, EXTENDED, LOW, MEDIUM, Root, Sketch, everywhere, machine, resource

with_and_without_pairs = pytest.mark.parametrize("pairs", [True, False])


@with_and_without_pairs
@pytest.mark.parametrize(("deadline", "fails"), [(43, True), (44, True), (45, False)])
def test_overload_as_the_set_cannot_end_before_45(deadline, fails, pairs):
    """Reconstructed: A's duration, and the releases but B's. The slides misprint the overload as
    43 > 45, and once define a set's total duration as its greatest deadline."""
    sketch, _ = machine([(0, 28, 5), (25, 36, 6), (30, 42, 4), (32, deadline, 10)])
    assert Root(sketch, pairs=pairs).failed == fails


@with_and_without_pairs
def test_edge_finding_starts_c_at_18(pairs):
    """Reconstructed: all but D's deadline of 18, so that the four cannot end before 19."""
    sketch, (c, *_) = machine([(4, 30, 4), (13, 18, 5), (5, 13, 3), (5, 13, 3)])
    assert Root(sketch, pairs=pairs)[c] == (18, 26)
    assert Root(sketch, everywhere(LOW), pairs)[c] == (4, 26)


@with_and_without_pairs
def test_not_last_ends_c_by_17(pairs):
    """Reconstructed: the deadlines of A and B, and the releases of B and C. The slide misprints A's
    earliest start of 0 as its earliest end."""
    sketch, (_, _, c) = machine([(0, 25, 11), (1, 27, 10), (4, 20, 2)])
    assert Root(sketch, pairs=pairs)[c][1] + 2 == 17
    assert Root(sketch, everywhere(LOW), pairs)[c][1] + 2 == 20


@with_and_without_pairs
def test_detectable_precedences_start_c_at_10(pairs):
    """Reconstructed: all the windows."""
    sketch, (_, _, c) = machine([(0, 14, 5), (1, 15, 5), (8, 25, 3)])
    assert Root(sketch, pairs=pairs)[c] == (10, 22)


@pytest.mark.parametrize("level", [BASIC, MEDIUM, EXTENDED])
def test_cumulative_edge_finding_starts_d_at_4(level):
    """Reconstructed: the tasks, so that D overloads [0, 5] or [2, 5] if it starts before 4."""
    sketch, (*_, d) = resource([(0, 5, 1, 3), (2, 5, 3, 1), (2, 5, 2, 2), (0, 20, 3, 2)], 3)
    assert Root(sketch, everywhere(BASIC)._replace(cumul=level))[d] == (4, 17)
    assert Root(sketch, everywhere(LOW))[d] == (0, 17)


@pytest.mark.parametrize(("level", "energy"), [(BASIC, 2), (EXTENDED, 3)])
def test_energy_of_a_task_that_sticks_out_of_the_window_from_1_to_5(level, energy):
    """Timetable edge finding counts 2 and energetic reasoning 3. Reconstructed: the task's window.
    Unit tasks measure what three such tasks leave of the window's 20, to within one of them."""

    def fails(units):
        sketch, _ = resource([(0, 6, 4, 1)] * 3 + [(1, 5, 1, 1)] * units, 5)
        return Root(sketch, everywhere(BASIC)._replace(cumul=level)).failed

    assert fails(20 - 3 * energy + 1)
    assert not fails(20 - 3 * energy - (level == BASIC))


def journey(hours, deadline=48 * 60, car_is_taken=False):
    """In minutes: the train leaves from 9:00, the plane from 9:20 and the car from 8:00."""
    sketch = Sketch()
    start, duration = sketch.between(0, 1440), sketch.between(0, 1440)
    chosen = [sketch.boolean() for _ in hours]
    starts = [sketch.between(first, 1440) for first in (540, 560, 480)]
    lengths = [60 * length for length in hours]
    sketch.post("fzn_sched_alternative", True, start, duration, chosen, starts, lengths)
    sketch.post("int_lin_le", [1, 1], [start, duration], deadline)
    if car_is_taken:
        sketch.post(
            "fzn_sched_disjunctive_opt", [chosen[2], True], [starts[2], 0], [lengths[2], 900]
        )
    return Root(sketch), start, chosen


def test_an_alternative_starts_with_its_earliest_option():
    root, start, _ = journey([8, 3, 11])
    assert root[start][0] == 480
    root, start, (_, _, car) = journey([8, 3, 11], car_is_taken=True)
    assert (root.start_if(car)[0], root[car], root[start][0]) == (900, (0, 1), 540)


def test_an_option_that_misses_the_deadline_is_absent():
    """The slides end with a start at 9:00, but their train takes 8 hours and so misses 14:00 too.
    It takes a faster train to get their result."""
    root, start, chosen = journey([8, 3, 11], 840, car_is_taken=True)
    assert ([root[option] for option in chosen], root[start][0]) == ([(0, 0), (1, 1), (0, 0)], 560)
    root, start, chosen = journey([4, 3, 5], 840, car_is_taken=True)
    assert ([root[option] for option in chosen], root[start][0]) == ([(0, 1), (0, 1), (0, 0)], 540)


@with_and_without_pairs
def test_an_optional_task_is_moved_but_moves_no_other(pairs):
    """The edge finding example, with first C optional and then one of the others."""
    for optional in (0, 2):
        sketch = Sketch()
        windows = [(4, 30, 4), (13, 18, 5), (5, 13, 3), (5, 13, 3)]
        starts, present = sketch.starts(windows), sketch.boolean()
        presences = [present if task == optional else True for task in range(4)]
        sketch.post("fzn_sched_disjunctive_opt", presences, starts, [4, 5, 3, 3])
        root = Root(sketch, pairs=pairs)
        assert root.start_if(present)[0] == 18 if optional == 0 else root[starts[0]][0] == 4


def chained(sketch, tasks, delay=0):
    for first, second in pairwise(tasks):
        sketch.post("fzn_sched_precedence", *first, True, *second, False, delay)


def optional_tasks(sketch, windows):
    starts = sketch.starts(windows)
    return [(sketch.boolean(), start, w[2]) for start, w in zip(starts, windows, strict=True)]


def test_a_precedence_moves_only_the_task_that_implies_the_other():
    """The slides give the rule, and no numbers."""
    sketch = Sketch()
    a, b = optional_tasks(sketch, [(10, 100, 5), (0, 50, 5)])
    chained(sketch, [a, b])
    sketch.post("bool_clause", [b[0]], [a[0]])
    root = Root(sketch)
    assert (root.start_if(a[0]), root.start_if(b[0])) == ((10, 40), (0, 45))
    assert root[a[0]] == root[b[0]] == (0, 1)


def test_a_positive_cycle_makes_tasks_of_one_status_absent():
    sketch = Sketch()
    tasks = optional_tasks(sketch, [(0, 10**9, 1)] * 3)
    chained(sketch, [*tasks, tasks[0]])
    for place, task in enumerate(tasks):
        sketch.post("bool_clause", [tasks[place - 1][0]], [task[0]])
    root = Root(sketch)
    assert [root[task[0]] for task in tasks] == [(0, 0)] * 3
    assert root.engine.propagations < 100


def test_the_logical_network_fixes_a_presence_that_implies_its_own_negation():
    sketch = Sketch()
    a, b, c = optional_tasks(sketch, [(0, 100, 1)] * 3)
    chained(sketch, [a, b, c])
    sketch.post("bool_clause", [b[0]], [a[0]])
    sketch.post("bool_clause", [c[0]], [b[0]])
    sketch.post("bool_clause", [], [a[0], c[0]])
    root = Root(sketch)
    assert [root[task[0]] for task in (a, b, c)] == [(0, 0), (0, 1), (0, 1)]


@pytest.mark.parametrize(("deadline", "made"), [(70, (0, 0)), (71, (0, 1))])
def test_the_tube_of_the_piston_must_be_bought(deadline, made):
    """Reconstructed: the arcs. The durations and the deadline of 70 are as printed."""
    sketch = Sketch()

    def task(duration, presence=True):
        return presence, sketch.between(0, deadline), duration

    make, get = task(sketch.between(0, 99), sketch.boolean()), task(sketch.between(0, 99))
    buy, saw, clear = task(40, sketch.boolean()), task(30, make[0]), task(20, make[0])
    sketch.post("fzn_sched_cover", *make, *map(list, zip(saw, clear, strict=True)))
    sketch.post("fzn_sched_choose", *get, *map(list, zip(make, buy, strict=True)), 1)
    collect, weld, assemble = task(1), task(15), task(5)
    chained(sketch, [saw, clear])
    chained(sketch, [collect, get, weld, assemble, task(0)])
    chained(sketch, [collect, task(10), task(2), task(15), assemble])
    chained(sketch, [task(1), task(5), assemble])
    root = Root(sketch)
    assert root[make[0]] == made
    assert root.start_if(buy[0]) == (1, deadline - 60)
