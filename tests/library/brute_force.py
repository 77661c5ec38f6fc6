"""Every solution of a case, by trying every assignment."""

from itertools import permutations, product

from tests.library.definitions import Interval, position
from tests.library.resource_definitions import MEANINGS
from tests.library.terms import Variable, evaluate


def value_of(term, assignment):
    return evaluate(term, assignment.__getitem__, MEANINGS.__getitem__)


def assignments(case):
    for values in product(*(variable.values for variable in case.variables)):
        fixed = dict(zip(case.variables, values, strict=True))
        for task in case.tasks:
            start, duration, size = (
                fixed[part] if isinstance(part, Variable) else part
                for part in (task.start, task.duration, task.size)
            )
            fixed[task] = None if start is None else Interval(start, start + duration, size)
        orders = [
            permutations(key for key, task in value_of(sequence.tasks, fixed).items() if task)
            for sequence in case.sequences
        ]
        for chosen in product(*orders):
            yield fixed | dict(zip(case.sequences, map(list, chosen), strict=True))


def holds(case, assignment):
    return all(value_of(constraint, assignment) for constraint in case.constraints)


def row_of(case, assignment):
    """The solution as the model prints it."""
    return (
        *(assignment[variable] for variable in case.variables),
        *(
            tuple(position(assignment[sequence], key) for key in sequence.tasks.keys())
            for sequence in case.sequences
            if sequence.shown
        ),
        *(value_of(result, assignment) for result in case.results),
    )
