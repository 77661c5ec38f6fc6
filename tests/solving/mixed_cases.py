"""Seeded random cases for the inference levels and the searches."""

import library_cases as library
import random_parts as parts
import test_scheduling_constraints as scheduling
from test_builtin_constraints import BUILTINS, post_builtin
from test_random_mixtures import post_scheduling


def crowded_resource(case):
    optional = case.random.choice([0, 0.3])
    count = 4 if optional else 5
    tasks = parts.tasks(case, count, 2, optional, 0.2, case.random.randint(0, 2), 4, slack=7)
    demands = [1, 2] + [parts.amount(case, 1, 3, 0.1) for _ in range(count - 2)]
    capacity = parts.amount(case, 3, 4, 0.2)
    scheduling.post(case, "cumulative", scheduling.cumulative, *tasks, demands, capacity)


def ordered_machine(case):
    """A machine whose tasks also have precedences, some of them conditional."""
    count = case.random.randint(3, 4)
    tasks = parts.tasks(case, count, 3, 0.3, 0.2, case.random.randint(0, 1), 2, slack=6)
    scheduling.post_any_disjunctive(case, tasks)
    for _ in range(case.random.randint(0, 3)):
        first, second = (
            [column[task] for column in tasks] for task in case.random.sample(range(count), 2)
        )
        if case.random.random() < 0.6:
            library.precedence(case, first, second)
        else:
            arc = [1, -1], [first[1], second[1]], case.random.randint(-3, 1)
            case.post("int_lin_le_reif", *arc, parts.boolean(case))


def loose_tasks(case, last):
    """Windows so wide that bounds alone leave the orders open."""
    starts = [case.between(0, last + case.random.randrange(2)) for _ in range(3)]
    presences = [case.random.random() < 0.85 or case.boolean() for _ in starts]
    return presences, starts, [1, 1, parts.amount(case, 0, 1, 0.2)]


def loose_machine(case):
    scheduling.post_any_disjunctive(case, loose_tasks(case, 4))


def loose_sequence(case):
    tasks = loose_tasks(case, 4)
    order = library.positions(case, tasks[0])
    case.post("fzn_sched_sequence", order, tasks[0])
    case.post(
        "fzn_sched_no_overlap", order, *tasks, [1, 1, 2], [0, 0, case.random.randrange(2), 0], True
    )


def irregular_cost(case):
    """The cost is the last variable."""
    count = case.random.randint(2, 3)
    tasks = parts.tasks(case, count, 3, 0.3, 0.1, 1, 2, slack=4)
    scheduling.post_any_disjunctive(case, tasks)
    costs = []
    for task in zip(*tasks, strict=True):
        costs.append(case.between(-4, 6))
        pieces = library.function(case, range(3), [-1, 0, 1])
        case.post("fzn_sched_evaluate", *task, case.random.randrange(2), pieces, 1, costs[-1])
    case.post("int_lin_eq", [1] * count + [-1], [*costs, case.between(-12, 18)], 0)


MAKERS = [
    crowded_resource,
    ordered_machine,
    loose_machine,
    irregular_cost,
    post_scheduling,
    library.evaluation,
    library.calendar,
    library.group,
    library.isomorphism,
    library.transitions,
    library.crowded_transitions,
    library.sequence,
    library.cumul,
    library.cumul,
    library.state,
    library.state,
    library.divided_state,
]


def mixture(case):
    """Any of the above, with ordinary constraints that read the same variables."""
    case.random.choice(MAKERS)(case)
    for _ in range(case.random.choice([0, 0, 1, 2])):
        post_builtin(case, *case.random.choice(BUILTINS), longest=3)
