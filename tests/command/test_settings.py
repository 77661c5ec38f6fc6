"""The flags for inference and search, and the inference annotations, through the command."""

import pytest

from fzn_sched.cli.options import parse_options
from fzn_sched.model.settings import DEFAULTS, KINDS, SEARCHES, Inference
from tests.command.running import COMPLETE, UNSATISFIABLE

# Five tasks need one unit more than the window has. Only the rules from basic on see that at once.
STARTS = "".join(f"var 0..11: s{task};" for task in range(5))
CALL = "constraint fzn_sched_disjunctive([s0, s1, s2, s3, s4], [3, 3, 3, 3, 3])"
PUNCTUAL = """
    var 0..50: a :: output_var;
    var 0..50: b :: output_var;
    var 0..99: early;
    var 0..99: late;
    var 0..999: cost :: output_var;
    constraint fzn_sched_precedence(true, a, 4, true, true, b, 4, false, 0);
    constraint fzn_sched_evaluate(true, a, 4, 0, [0, 20, -1, 20, -20, 1], 0, early);
    constraint fzn_sched_evaluate(true, b, 4, 0, [0, 20, -1, 20, -20, 1], 0, late);
    constraint int_lin_eq([1, 3, -1], [early, late, cost], 0);
    solve minimize cost;
"""
BEST = {"a": 16, "b": 20, "cost": 4}


@pytest.mark.parametrize(
    ("annotation", "flags", "searches"),
    [
        ("", "", False),
        ("", "--inference low", True),
        ("", "--no-overlap-inference low", True),
        ("", "--cumul-inference low", False),
        ("", "--inference low --no-overlap-inference basic", False),
        (":: inference_low", "", True),
        (":: inference_medium", "--inference low", False),
    ],
)
def test_the_most_specific_level_holds(solve, annotation, flags, searches):
    result = solve(f"{STARTS} {CALL} {annotation}; solve satisfy;", "-s", *flags.split())
    assert (result.status, result.err) == (UNSATISFIABLE, "")
    assert (int(result.statistics["nodes"]) > 0) == searches


@pytest.mark.parametrize("kind", KINDS)
def test_a_flag_sets_only_its_kind(kind):
    flag = f"--{kind.replace('_', '-')}-inference"
    expected = DEFAULTS._replace(**{kind: Inference.EXTENDED})
    assert parse_options([flag, "extended", "model.fzn"]).settings == expected
    general = parse_options([flag, "default", "--inference", "medium", "model.fzn"]).settings
    assert {getattr(general, name) for name in KINDS} == {Inference.MEDIUM}


@pytest.mark.parametrize("search", SEARCHES)
def test_each_search_proves_the_optimum(solve, search):
    result = solve(PUNCTUAL, "--search", search)
    assert (result.solutions, result.status) == ([BEST], COMPLETE)


def test_only_the_temporal_relaxation_finds_the_best_times_first(solve):
    assert solve(PUNCTUAL, "-i").solutions == [BEST]
    solutions = solve(PUNCTUAL, "-i", "--temporal-relaxation", "off").solutions
    assert (solutions[0]["a"], solutions[-1]) == (0, BEST)


@pytest.mark.parametrize(
    "flag", ["--search", "--inference", "--state-inference", "--temporal-relaxation"]
)
def test_an_unknown_choice_is_refused_with_the_known_ones(solve, flag):
    result = solve(PUNCTUAL, flag, "best")
    assert (result.code, result.out) == (2, "")
    assert f"{flag}: invalid choice: 'best' (choose from" in result.err
