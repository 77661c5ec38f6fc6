"""Random models that mix builtins and globals over shared variables, against brute force."""

import pytest
import random_parts as parts
import test_combinatorial_constraints as combinatorial
from harness import verify_cases
from test_builtin_constraints import BUILTINS, post_builtin

ALIASING = [("int_eq", 2), ("bool2int", 2), ("bool_not", 2), ("int_lin_eq", 3), ("int_le_reif", 3)]


OTHER_GLOBALS = [
    combinatorial.post_table,
    combinatorial.post_diffn,
    lambda case: combinatorial.post_all_different(case, 4),
    lambda case: combinatorial.post_regular(case, 4),
    lambda case: combinatorial.post_inverse(case, 3),
    lambda case: combinatorial.post_circuit(case, 4),
]


def post_scheduling(case):
    count = case.random.randint(1, 3)
    presences, starts, durations = parts.tasks(case, count, 4, 0.4, 0.3, slack=2)
    name = case.random.choice(
        ["disjunctive_opt", "disjunctive_strict_opt", "cumulative_opt", "span", "alternative"]
    )
    arguments = [presences, starts, durations]
    if name == "cumulative_opt":
        arguments += [[parts.amount(case, 0, 2, 0.3) for _ in starts], parts.term(case, 1, 3)]
    elif name in ("span", "alternative"):
        arguments[:0] = [parts.boolean(case), case.between(-2, 2), case.between(0, 3)]
    case.post(f"fzn_sched_{name}", *arguments)


@pytest.mark.parametrize("share", range(4))
def test_mixtures(share):
    def mixture(case):
        if case.random.random() < 0.4:
            post_scheduling(case)
        elif case.random.random() < 0.6:
            case.random.choice(OTHER_GLOBALS)(case)
            case.annotation = case.random.choice(["", ":: domain"])
        for _ in range(case.random.randint(2, 4)):
            pool = ALIASING if case.random.random() < 0.2 else BUILTINS
            post_builtin(case, *case.random.choice(pool), longest=3)
        for var in case.variables:
            var.shown = var.shown and case.random.random() < 0.85

    mixture.__name__ += str(share)
    assert verify_cases(mixture, 125)["learned"] > 0
