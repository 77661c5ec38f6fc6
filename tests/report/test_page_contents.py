"""What the page holds for models of each kind. Each has a single best schedule."""

import random
from itertools import pairwise

import pytest

from tests.report.pages import Page

THREE = """
    array [1..3] of int: d = [2, 3, 4];
    array [1..3] of var 0..20: s;
    solve minimize 100 * s[1] + 10 * s[2] + s[3];
"""
IN_A_ROW = [("s[1]", 0, 2), ("s[2]", 2, 5), ("s[3]", 5, 9)]


@pytest.mark.parametrize(
    "machine",
    [
        "disjunctive(s, d)",
        "no_overlap(s, d)",
        r"forall (i, j in 1..3 where i < j) (s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])",
        "let { array [1..3] of var 0..1: on } in sum(on) = 3 /\\ cumulative(s, d, on, 1)",
    ],
)
def test_machine_is_shown_once_however_it_is_spelled(draw, machine):
    page = draw(f"{THREE} constraint {machine};")
    assert list(page.resources) == ["machine 1"]
    assert page.on("machine 1") == page.critical == IN_A_ROW
    assert page.title == "An optimal solution"
    assert (page.facts["objective (minimize)"], page.facts["bound"]) == ("25", "25")
    assert page.history[-1][1:3] == [25, 25]


def test_zero_one_demands_put_each_task_on_its_machine(draw):
    page = draw(f"""{THREE}
        array [1..3] of var 1..2: on;
        constraint forall (m in 1..2) (cumulative(s, d, [on[i] = m | i in 1..3], 1));
    """)
    rows = sorted(page.on(name) for name in page.resources)
    assert rows == [[("s[1]", 0, 2), ("s[3]", 2, 6)], [("s[2]", 0, 3)]]


def test_rectangles_of_height_one_are_tasks_on_machines(draw):
    page = draw(f"{THREE} constraint diffn(s, [4, 7, 4], d, [1, 1, 1]);")
    assert list(page.resources) == ["diffn 1 at 4", "diffn 1 at 7"]
    assert page.on("diffn 1 at 4") == [("s[1]", 0, 2), ("s[3]", 2, 6)]


def test_cumulative_has_its_load_and_no_implied_machine(draw):
    page = draw("""
        array [1..5] of var 0..20: s;
        constraint cumulative(s, [2, 3, 4, 1, 6], [3, 3, 4, 1, 0], 5) :: "crew";
        solve minimize 100 * s[1] + 10 * s[2] + s[3] + s[4] + s[5];
    """)
    assert list(page.resources) == ["crew", "no resource"]
    assert page.resources["crew"]["load"] == [[0, 4], [1, 3], [5, 4], [9, 0]]
    assert page.resources["crew"]["limits"] == [[None, 5, None]]
    assert page.on("no resource") == [("s[5]", 0, 6)]
    assert page.critical == IN_A_ROW


def test_recovered_machine_within_a_cumulative_is_kept(draw):
    page = draw(rf"""{THREE}
        constraint cumulative(s, d, [1, 1, 1], 2);
        constraint s[1] + 2 <= s[2] \/ s[2] + 3 <= s[1];
    """)
    assert page.on("machine 1") == IN_A_ROW[:2]


@pytest.mark.parametrize("sequence", ["", "seq,"])
def test_setups_part_neighbours_and_hold_them_up(draw, sequence):
    page = draw(f"""{THREE}
        array [1..3] of var 0..3: seq;
        constraint no_overlap({sequence} s, d, [1, 2, 2], [| 0, 5 | 6, 0 |]);
    """)
    assert list(page.resources) == ["machine 1"]
    assert page.resources["machine 1"]["setups"] == [[2, 7]]
    assert page.critical == [("s[1]", 0, 2), ("s[2]", 7, 10), ("s[3]", 10, 14)]


def test_critical_path_crosses_a_break(draw):
    page = draw(f"""{THREE}
        constraint no_overlap(s, d);
        constraint forall (i in 1..3) (forbid_extent(s[i], d[i], stepwise([1, 0, 1], [4, 8])));
        constraint s[3] >= s[2];
    """)
    assert page.schedule["calendars"] == [[[4, 8, 0]]]
    assert page.critical == [("s[1]", 0, 2), ("s[2]", 8, 11), ("s[3]", 11, 15)]


def test_slow_stretch_lengthens_a_task_on_no_resource(draw):
    page = draw("""
        var 0..9: s; var 0..9: d;
        constraint intensity(s, d, 4, stepwise([100, 50, 100], [1, 5]));
        solve minimize 10 * s + d;
    """)
    assert page.on("no resource") == [("s", 0, 6)]
    assert page.schedule["calendars"] == [[[1, 5, 50]]]


@pytest.mark.parametrize(
    ("limit", "shown"), [("cumul_range(f, 1, 8)", 8), ("cumul_at_least(f, 1)", None)]
)
def test_tank_has_its_level_and_limits(draw, limit, shown):
    page = draw(f"""
        var 0..20: fill; var 0..20: use;
        any: f = cumul_constant(2) ++ step_at_end(fill, 3, 5) ++ step_at_start(use, 2, -4);
        constraint {limit} /\\ always_in(f, 10, 2, 3, 6);
        solve minimize fill + use;
    """)
    (tank,) = page.resources.values()
    assert (tank["name"], tank["firstLevel"], tank["load"]) == ("level 1", 2, [[3, 3]])
    assert sorted(tank["limits"]) == [[1, shown, None], [3, 6, [10, 12]]]
    assert page.critical == [("fill", 0, 3), ("use", 3, 5)]


def test_state_segments_have_the_models_states_and_no_machine(draw):
    page = draw(f"""{THREE}
        constraint state_function(
          always_equal(s, d, [5, 6, 5]), array2d(5..6, 5..6, [0, 2, 3, 0])
        ) /\\ s[3] <= 1;
    """)
    (oven,) = page.resources.values()
    assert (oven["segments"], oven["setups"]) == ([[0, 4, 5], [6, 9, 6]], [[4, 6]])
    assert page.critical == [("s[3]", 0, 4), ("s[2]", 6, 9)]


def test_a_task_that_bars_a_state_holds_up_the_next_segment(draw):
    page = draw("""
        var 0..20: clean; var 0..20: bake;
        constraint state_function(always_no_state(clean, 3) ++ always_equal(bake, 4, 1));
        constraint clean <= 1;
        solve minimize bake;
    """)
    assert page.critical == [("clean", 0, 3), ("bake", 3, 7)]


def test_options_take_their_parents_names_on_the_critical_path_too(draw):
    page = draw(f"""{THREE}
        array [1..3] of var 2..30: taken;
        array [1..3, 1..2] of var opt 0..20: on;
        constraint forall (i in 1..3) (
          alternative(s[i], taken[i], on[i, ..], [d[i], 30]) /\\ s[i] + taken[i] <= 25
        );
        constraint disjunctive(on[.., 1], d) :: "quick";
    """)
    assert page.on("quick") == page.critical == page.tasks == IN_A_ROW


def test_absent_tasks_are_left_out_and_unnamed_ones_are_numbered(draw):
    page = draw("""
        array [1..3] of var opt 0..9: s;
        constraint disjunctive(s, [2, 3, 4]) :: "oven";
        solve maximize 99 * occurs(s[3]) - deopt(s[3]) - occurs(s[1]) - occurs(s[2]);
    """)
    assert page.tasks == [("task 3 of oven", 0, 4)]


def test_span_is_shown_and_the_path_goes_through_its_parts(draw):
    page = draw(f"""{THREE}
        var 0..20: whole; var 0..20: length;
        constraint sched_span(whole, length, s[1..2], d[1..2]);
        constraint end_before_start(s[1], 2, s[2], 3) /\\ end_before_start(whole, length, s[3], 4);
    """)
    assert sorted(page.on("no resource")) == [*IN_A_ROW, ("whole", 0, 5)]
    assert page.critical == IN_A_ROW


def test_start_that_no_resource_mentions_is_a_moment(draw):
    page = draw(f"{THREE} constraint disjunctive(s[1..2], d[1..2]) /\\ s[2] + 3 <= s[3];")
    assert page.on("no resource") == [("s[3]", 5, 5)]


def test_kept_paths_name_what_is_not_printed(draw):
    model = f"""{THREE}
        constraint forall (m in 7..7) (disjunctive([s[i] | i in 1..3], d));
        output ["nothing"];
    """
    page = draw(model, "--keep-paths")
    (name,) = page.resources
    assert name.startswith("model.mzn:7")
    assert [task for task, _, _ in page.on(name)] == ["s[#1]", "s[#2]", "s[#3]"]


def test_names_come_from_any_kind_of_array(solve, tmp_path):
    declared = "".join(f"var 0..9: X_INTRODUCED_{n}_;\n" for n in range(4))
    model = f"""{declared}
array [1..2] of var int: grid :: output_array([2..2, 0..1]) = [7, X_INTRODUCED_0_];
array [1..2] of var int: hidden = [5, X_INTRODUCED_1_];
array [1..1] of var int: X_INTRODUCED_9_ :: output_array([1..1]) = [X_INTRODUCED_2_];
constraint fzn_sched_disjunctive_strict(
  [X_INTRODUCED_0_, X_INTRODUCED_1_, X_INTRODUCED_2_, X_INTRODUCED_3_, 7, 8], [1, 1, 1, 1, 1, 1]);
solve satisfy;"""
    assert solve(model, "--gantt", "page.html").err == ""
    names = [name for name, _, _ in Page(tmp_path / "page.html").tasks]
    expected = ["grid[2,1]", "hidden[#2]", "task #1", "task 4 of machine 1", "grid[2,0]"]
    assert names == [*expected, "fixed at 8"]


@pytest.mark.parametrize("seed", range(3))
def test_critical_path_of_an_optimal_shop_has_no_gap(draw, seed):
    chance = random.Random(seed)
    machines = [m for _ in range(5) for m in chance.sample(range(4), 4)]
    page = draw(f"""
        array [0..19] of int: m = array1d(0..19, {machines});
        array [0..19] of int: d = array1d(0..19, {[chance.randint(1, 9) for _ in machines]});
        array [0..19] of var 0..200: s;
        var 0..200: finish;
        constraint forall (i in 0..19) (
          s[i] + d[i] <= if i mod 4 = 3 then finish else s[i + 1] endif
        );
        constraint forall (k in 0..3) (
          disjunctive([s[i] | i in 0..19 where m[i] = k], [d[i] | i in 0..19 where m[i] = k])
        );
        solve minimize finish;
    """)
    path = page.critical
    assert (path[0][1], path[-1][2]) == (0, int(page.facts["bound"]))
    for (first, _, end), (second, start, _) in pairwise(path):
        one, other = int(first[2:-1]), int(second[2:-1])
        assert end == start
        assert machines[one] == machines[other] or (other == one + 1 and other % 4)
