"""Seeded small models of one scheduling global, and its definition in the plainest terms."""

import random
from itertools import combinations, product
from typing import NamedTuple

GLOBALS = [
    "disjunctive",
    "disjunctive_opt",
    "disjunctive_strict",
    "disjunctive_strict_opt",
    "cumulative",
    "cumulative_opt",
    "span",
    "alternative",
]
LAST_TASKS = ["<>", "optional", "present"]


def disjunctive_strict(start, duration):
    tasks = [(s, s + d) for s, d in zip(start, duration, strict=True) if s is not None]
    return min(duration) >= 0 and all(
        first[1] <= second[0] or second[1] <= first[0] for first, second in combinations(tasks, 2)
    )


def disjunctive(start, duration):
    return min(duration) >= 0 and cumulative(start, duration, [1] * len(start), 1)


def cumulative(start, duration, demand, capacity):
    tasks = [task for task in zip(start, duration, demand, strict=True) if task[0] is not None]
    return all(
        sum(amount for s, d, amount in tasks if s <= time < s + d) <= capacity
        for time in range(-5, 10)
    )


def span(span_start, span_duration, start, duration):
    tasks = [(s, s + d) for s, d in zip(start, duration, strict=True) if s is not None]
    if not tasks:
        return span_start is None and span_duration == 0
    first, last = min(s for s, _ in tasks), max(end for _, end in tasks)
    return span_start == first and span_duration == last - first


def alternative(span_start, span_duration, start, duration):
    tasks = [(s, d) for s, d in zip(start, duration, strict=True) if s is not None]
    if span_start is None:
        return not tasks and span_duration == 0
    return tasks == [(span_start, span_duration)]


DEFINITIONS = {
    definition.__name__: definition
    for definition in (disjunctive, disjunctive_strict, cumulative, span, alternative)
}


class Case(NamedTuple):
    """An argument is a variable's name, an int, None for `<>`, or a list of these."""

    predicate: str
    arguments: list
    domains: dict

    def model(self, constraint="{}", declarations=""):
        """MiniZinc text; the call takes the place of `{}` in `constraint`."""
        lines = ['include "globals.mzn";', declarations]
        for name, domain in self.domains.items():
            values = [value for value in domain if value is not None]
            kind = "var opt" if None in domain else "var"
            lines.append(f"{kind} {min(values)}..{max(values)}: {name};")
        call = f"{self.predicate}({', '.join(map(written, self.arguments))})"
        return "\n".join([*lines, f"constraint {constraint.format(call)};"])

    def truth_table(self, holds=None):
        """For each assignment of the variables, whether the call holds."""
        holds = holds or DEFINITIONS[self.predicate]
        return {
            values: holds(*fixed(self.arguments, dict(zip(self.domains, values, strict=True))))
            for values in product(*self.domains.values())
        }

    def solutions(self, holds=None):
        return {values for values, true in self.truth_table(holds).items() if true}


def written(argument):
    if isinstance(argument, list):
        return f"[{', '.join(map(written, argument))}]"
    return "<>" if argument is None else str(argument)


def fixed(argument, assignment):
    if isinstance(argument, list):
        return [fixed(item, assignment) for item in argument]
    return assignment[argument] if isinstance(argument, str) else argument


def random_case(name, seed, only_optional_variables=False):
    """Three tasks near time 0, with zero durations, and absent tasks where `name` allows them."""
    rng = random.Random(f"{name} {seed}")
    domains = {}

    def variable(low, high, optional=False):
        label = f"v{len(domains)}"
        domains[label] = [*range(low, high + 1), *([None] if optional else [])]
        return label

    def amounts(least):
        low = rng.randint(least, 1)
        items = [variable(low, low + 1), rng.randint(0, 2), rng.randint(1, 2)]
        return rng.sample(items, 3)

    predicate = name.removesuffix("_opt")
    has_parent = predicate in ("span", "alternative")
    optional = has_parent or predicate != name
    earliest = [rng.randint(-2, 1) for _ in range(3)]
    start = [variable(low, low + 2, optional) for low in earliest[:2]]
    last_task = "optional" if only_optional_variables else LAST_TASKS[seed % 3]
    if optional and last_task == "<>":
        start.append(None)
    else:
        start.append(variable(earliest[2], earliest[2] + 1, optional and last_task == "optional"))

    if has_parent:
        arguments = [variable(-2, 2, seed % 4 != 3), variable(-1, 3), start, amounts(-1)]
    elif predicate == "cumulative":
        arguments = [start, amounts(0), amounts(0), variable(1 - seed % 3, 3 - seed % 2)]
    else:
        arguments = [start, amounts(-1)]
    return Case(predicate, arguments, domains)
