"""Random parts of a case."""

from itertools import islice, product
from math import prod
from random import Random

from tests.library import brute_force
from tests.library.terms import Array, Axis, Case, Member, Task, Variable, call

MOST_ASSIGNMENTS = 1500
MOST_SOLUTIONS = 250
MOST_PINNED_CHOICES = 6


class Draw(Random):
    """`turn` counts a family's cases, so that the few of a quick run take its variants in turn."""

    def __init__(self, seed, turn):
        super().__init__(seed)
        self.turn = turn
        self.case = Case()

    def chance(self, probability):
        return self.random() < probability

    def in_turn(self, options):
        return options[self.turn % len(options)]

    def require(self, name, *arguments):
        self.case.constraints.append(call(name, *arguments))

    def ask(self, name, *arguments):
        self.case.results.append(call(name, *arguments))

    def variable(self, values, domain="", optional=False, pinned=False):
        domain = "opt " * optional + (domain or f"{values[0]}..{values[-1]}")
        name = f"x{len(self.case.variables)}"
        self.case.variables.append(Variable(name, domain, [None] * optional + [*values], pinned))
        return self.case.variables[-1]

    def number(self, low, high, varies=0.4, pinned=False):
        """A constant in the range, or a variable over part of it."""
        if low == high or not self.chance(varies):
            return self.randint(low, high)
        least = self.randint(low, high - 1)
        most = min(high, least + self.choice([1, 1, 2]))
        return self.variable(range(least, most + 1), pinned=pinned)

    def task(self, earliest=-1, latest=4, longest=3, optional=0.5, varies=0.35, policed=False):
        """`policed` says that a constraint will rule out a negative duration."""
        low = self.randint(earliest, max(earliest, latest - 2))
        starts = range(low, min(latest, low + self.randint(1, 3)) + 1)
        if self.chance(0.12):
            start = None if self.chance(0.25 * optional) else self.choice(starts)
        else:
            start = self.variable(starts, optional=self.chance(optional))
        duration = self.number(0, longest, varies)
        if policed and isinstance(duration, Variable) and 0 in duration.values and self.chance(0.4):
            duration.domain = f"-1..{duration.values[-1]}"
        return self.known(Task(start, duration, duration))

    def known(self, task):
        self.case.tasks.append(task)
        return task

    def axis(self, count, enums=True):
        if enums and count and self.chance(0.35):
            self.case.enums.append(Axis(range(1, count + 1), f"E{len(self.case.enums)}"))
            return self.case.enums[-1]
        first = self.choice([1, 1, 0, -2, 5]) if count else 1
        return Axis(range(first, first + count))

    def axes(self, count, flat=False):
        if flat or self.chance(0.7):
            return [self.axis(count)]
        rows = self.choice([rows for rows in (1, 2, 3) if count % rows == 0])
        return [self.axis(rows), self.axis(count // rows)]

    def count(self, most):
        return self.choice([0, 1] if self.chance(0.12) else range(2, most + 1))

    def tasks(self, count, flat=False, **shape):
        return Array(self.axes(count, flat), [self.task(**shape) for _ in range(count)])

    def beside(self, array, item, empty="int"):
        return Array(array.axes, [item() for _ in array.items], empty)

    def listed(self, items):
        return Array([self.axis(len(items))], items)

    def member(self, axis):
        return Member(axis, self.choice(axis.numbers))

    def kinds(self, tasks, axis):
        return self.beside(tasks, lambda: self.member(axis), axis.enum or "int")

    def matrix(self, axis, values, triangular=False):
        cell = {pair: self.choice(values) for pair in product(axis.numbers, repeat=2)}
        if triangular:
            for via, a, b in product(axis.numbers, repeat=3):
                cell[a, b] = min(cell[a, b], cell[a, via] + cell[via, b])
        return Array([axis, axis], list(cell.values()))


def drawn(family, turn):
    """A case small enough to enumerate, and its solutions as assignments.

    Its constraints rule something out. Now and then that is everything.
    """
    for attempt in range(2000):
        draw = Draw(f"{family.__name__} {turn} {attempt}", turn)
        family(draw)
        case = draw.case
        if prod(len(one.values) for one in case.variables if one.pinned) > MOST_PINNED_CHOICES:
            continue
        if prod(len(one.values) for one in case.variables) > MOST_ASSIGNMENTS:
            continue
        tried = list(islice(brute_force.assignments(case), MOST_ASSIGNMENTS + 1))
        if not 12 <= len(tried) <= MOST_ASSIGNMENTS:
            continue
        solutions = [one for one in tried if brute_force.holds(case, one)]
        is_telling = 3 <= len(solutions) < len(tried) + bool(case.results)
        if len(solutions) <= MOST_SOLUTIONS and (is_telling or draw.chance(0.02)):
            return case, solutions
    raise AssertionError(f"{family.__name__} draws no case of a useful size")
