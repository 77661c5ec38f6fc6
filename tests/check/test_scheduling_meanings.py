import pytest

from fzn_sched.check.meanings import MEANINGS
from tests.minizinc_driver.driving import STANDARD_DECOMPOSITIONS, all_solutions
from tests.minizinc_driver.scheduling_cases import GLOBALS, random_case

ARBITRARY_START = 1


def on_option_values(name):
    """The native meaning, taking starts as MiniZinc does: None for an absent task."""
    meaning = MEANINGS[f"fzn_sched_{name}"]

    def split(start):
        if isinstance(start, list):
            return [list(column) for column in zip(*map(split, start), strict=True)]
        return (0, ARBITRARY_START) if start is None else (1, start)

    if name in ("span", "alternative"):
        return lambda parent, length, start, duration: meaning(
            *split(parent), length, *split(start), duration
        )
    if name.endswith("_opt"):
        return lambda start, *rest: meaning(*split(start), *rest)
    return meaning


@pytest.mark.parametrize("name", GLOBALS)
def test_meaning_equals_the_plain_definition(name):
    outcomes = set()
    for seed in range(25):
        case = random_case(name, seed)
        table = case.truth_table()
        assert case.truth_table(on_option_values(name)) == table, case
        outcomes.update(table.values())
    assert outcomes == {False, True}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", GLOBALS)
def test_meaning_equals_the_standard_decomposition(name, seed):
    # MiniZinc 2.6 decomposes span wrongly unless every child is an optional variable.
    case = random_case(name, seed, only_optional_variables=True)
    found = all_solutions(STANDARD_DECOMPOSITIONS, case.model(), case.domains)
    assert found == case.solutions(on_option_values(name)), case.model()


@pytest.mark.parametrize(
    ("name", "arguments", "holds"),
    [
        ("disjunctive", ([0, 1], [3, 0]), True),
        ("disjunctive_strict", ([0, 1], [3, 0]), False),
        ("disjunctive_strict", ([0, 0, 3], [3, 0, 0]), True),
        ("disjunctive", ([], []), True),
        ("disjunctive_opt", ([0], [0], [-1]), False),
        ("disjunctive_strict_opt", ([0], [0], [-1]), False),
        ("cumulative", ([0], [0], [9], 1), True),
        ("cumulative", ([0], [0], [0], -1), False),
        ("cumulative", ([], [], [], -1), True),
        ("cumulative", ([0, 10**17], [10**17 + 1, 1], [1, 1], 1), False),
        ("cumulative_opt", ([0], [0], [1], [1], -1), False),
        ("cumulative_opt", ([0], [0], [-1], [1], 1), False),
        ("cumulative_opt", ([0], [0], [1], [-1], 1), False),
        ("span", (0, 7, 0, [], [], []), True),
        ("span", (1, 0, 0, [], [], []), False),
        ("span", (1, 4, -2, [1, 0], [4, 0], [-2, -9]), True),
        ("alternative", (1, 4, 2, [1], [3], [3]), False),
        ("alternative", (1, 4, 2, [1, 1], [4, 4], [2, 2]), False),
    ],
)
def test_edge_cases(name, arguments, holds):
    assert MEANINGS[f"fzn_sched_{name}"](*arguments) is holds
