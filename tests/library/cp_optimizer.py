"""Enumerates with the real CP Optimizer. Runs in a Python that has docplex.

Reads pickled requests from standard input: a case, and rows to check or None to enumerate. Answers
with the solutions, or with None if the case has a constraint that CP Optimizer lacks.
"""

import pickle
import shutil
import sys
from functools import partial, reduce
from itertools import pairwise, product
from operator import add, lt, ne
from pathlib import Path

from docplex.cp import expression
from docplex.cp import modeler as cp
from docplex.cp.expression import INTERVAL_MIN, integer_var, interval_var, sequence_var
from docplex.cp.function import CpoSegmentedFunction, CpoStepFunction
from docplex.cp.model import CpoModel
from docplex.cp.solver.solver import CpoSolverException

from tests.library import definitions
from tests.library.terms import UNKNOWN, calls_in, evaluate

# Makes every type of every case a natural number.
SHIFT = 2
PROGRAM = shutil.which("cpoptimizer", path=Path(sys.executable).parent) or "cpoptimizer"
SETTINGS = {"Workers": 1, "LogVerbosity": "Quiet", "execfile": PROGRAM, "log_output": None}
LACKING = {"allen_relation", "point_relation", "temporal_distance", "position"}
CONNECTIVES = {"either": cp.logical_or, "implies": cp.if_then, "negation": cp.logical_not}


def is_precedence(name):
    return name == "synchronize" or name.split("_")[1:2] in (["before"], ["at"])


def is_expressible(term, reified):
    reified = reified or term.name in CONNECTIVES
    names = [one.name for one in calls_in(term) if not one.name.startswith(("height", "step"))]
    return not any(name in LACKING or (reified and is_precedence(name)) for name in names)


def listed(array):
    return list(array.values())


def rows(tasks, *values):
    keyed = tasks if isinstance(tasks, dict) else {None: tasks}
    return [
        (task, *(value[key] if isinstance(value, dict) else value for value in values))
        for key, task in keyed.items()
    ]


def segmented(function):
    if isinstance(function, CpoSegmentedFunction):
        return function
    (_, opening), *steps = function.get_step_list() or [(INTERVAL_MIN, 0)]
    return CpoSegmentedFunction((0, opening), [(time, value, 0) for time, value in steps])


def matrix_of(cells, keys):
    return [[cells.get((a, b), 0) for b in keys] for a in keys]


class Translation:
    """A method stands for the library's call of that name, unless docplex's is the same."""

    def __init__(self, case, pins):
        self.case = case
        self.model = CpoModel()
        self.made = dict(pins)
        self.members = {}
        self.parts = {part for task in case.tasks for part in vars(task).values()}
        for task in case.tasks:
            self.made[task] = self.interval(task)
        for variable in case.variables:
            if variable not in self.made and variable not in self.parts:
                # An optional variable is a map, whose absence is a number below its indices.
                values = [-99 if value is None else value for value in variable.values]
                self.made[variable] = self.added(integer_var(domain=values))
        for sequence in case.sequences:
            self.made[sequence] = self.ordered(
                self.value(sequence.tasks), self.value(sequence.kind)
            )

    def added(self, item):
        self.model.add(item)
        return item

    def interval(self, task):
        def bounds(part):
            values = [one for one in getattr(part, "values", [part]) if one is not None] or [0]
            return min(values), max(values)

        optional = None in getattr(task.start, "values", [task.start])
        interval = interval_var(
            start=bounds(task.start), end=(-50, 50), length=bounds(task.duration), optional=optional
        )
        if task.size is not None:
            interval.set_size(bounds(task.size))
        if task.start is None:
            interval.set_absent()
        return self.added(interval)

    def ordered(self, tasks, kind):
        sequence = sequence_var(listed(tasks), [one + SHIFT for one in kind.values()])
        self.members[id(sequence)] = tasks
        return self.added(sequence)

    def value(self, term):
        return evaluate(term, self.made.__getitem__, self.function)

    def function(self, name):
        if name.endswith(("_of_next", "_of_prev")):
            return partial(self.of_neighbour, name)
        if name in ("first", "last", "before", "prev"):
            return partial(self.order, getattr(cp, name.replace("prev", "previous")))
        if name in ("pulse", "step_at_start", "step_at_end", "step"):
            return partial(self.elements, getattr(cp, "step_at_start" if name == "step" else name))
        if name.startswith("height_at"):
            return lambda task, own, *rest: getattr(cp, name)(task, self.total(own), *rest)
        if name.endswith("_eval"):
            return lambda task, f, *rest: getattr(cp, name)(task, segmented(f), *rest)
        plain = {"less": lt, "unequal": ne, "join": definitions.MEANINGS["join"], **CONNECTIVES}
        return plain.get(name) or getattr(self, name, None) or getattr(cp, name)

    def stepwise(self, values, times):
        return CpoStepFunction(
            list(zip([INTERVAL_MIN, *listed(times)], listed(values), strict=True))
        )

    def piecewise(self, *arguments):
        f = definitions.piecewise(*arguments)
        points = [(time, int(f(time)), int(f(time + 1) - f(time))) for time in range(-5, 15)]
        function = CpoSegmentedFunction((0, 0), points)
        self.members[id(function)] = function, arguments
        return function

    def function_value(self, function, time):
        if id(function) not in self.members:
            return cp.start_eval(
                self.added(interval_var(start=time, end=time)), segmented(function)
            )
        arguments = self.members[id(function)][1]
        if len(arguments) == 4:
            arguments = (arguments[0], dict.fromkeys(arguments[0], 1), *arguments[1:], 1)
        rises, runs, times, at, value, scale = arguments
        slopes = [
            rise * scale // run for rise, run in zip(listed(rises), listed(runs), strict=True)
        ]
        if not times:
            return value * scale + slopes[0] * (time - at)
        point = self.added(integer_var(time, time))
        return cp.slope_piecewise_linear(point, listed(times), slopes, at, value * scale)

    def intensity(self, task, function, granularity=100):
        task.set_intensity(function)
        task.set_granularity(granularity)
        return []

    def sched_span(self, parent, tasks):
        return cp.span(parent, self.some(tasks))

    def sched_alternative(self, parent, tasks, *count):
        return cp.alternative(parent, self.some(tasks), *count)

    def synchronize(self, parent, tasks):
        return cp.synchronize(parent, self.some(tasks))

    def some(self, tasks):
        """docplex cannot tell the type of an empty array, so an absent task stands in."""
        absent = interval_var(optional=True)
        absent.set_absent()
        return listed(tasks) or [absent]

    def isomorphism(self, first, second, partner=None, if_absent=-99):
        if not partner:
            return cp.isomorphism(self.some(first), self.some(second))
        shift = min(first, default=1)
        indices = [integer_var(-200, 200) for _ in partner]
        self.model.add([a == b - shift for a, b in zip(indices, listed(partner), strict=True)])
        return cp.isomorphism(self.some(first), listed(second), indices, if_absent - shift)

    def sequence(self, sequence, tasks):
        return []

    def no_overlap(self, *arguments):
        if isinstance(arguments[0], dict):
            if len(arguments) == 1 or not arguments[0]:
                return cp.no_overlap(self.some(arguments[0]))
            arguments = (self.ordered(*arguments[:2]), *arguments)
        sequence, _, *setups = arguments
        if not setups:
            return cp.no_overlap(sequence)
        return cp.no_overlap(sequence, matrix_of(setups[1], range(-SHIFT, 9)), *setups[2:])

    def order(self, function, sequence, *keys):
        return function(sequence, *(self.members[id(sequence)][key] for key in keys))

    def of_neighbour(self, name, sequence, _, key, if_none, if_absent=0):
        shift = SHIFT if name.startswith("type") else 0
        task = self.members[id(sequence)][key]
        return getattr(cp, name)(sequence, task, if_none + shift, if_absent + shift) - shift

    def setup_cost(self, sequence, kind, cost, first_cost=None):
        types = sorted({row for row, _ in cost})
        terms = []
        for key, own in kind.items():
            column = [*(cost[one, own] for one in types), first_cost[own] if first_cost else 0, 0]
            row = self.of_neighbour(
                "type_of_prev", sequence, kind, key, types[-1] + 1, types[-1] + 2
            )
            terms.append(cp.element(column, row - types[0]))
        return cp.sum(terms)

    def elements(self, shape, tasks, heights):
        return [(shape(task, abs(height)), height) for task, height in rows(tasks, heights)]

    def cumul_constant(self, height):
        return [(cp.step_at(INTERVAL_MIN, abs(height)), height)]

    def total(self, elements):
        signed = [element if height >= 0 else -element for element, height in elements]
        return reduce(add, signed, cp.step_at(0, 0))

    def cumul_at_most(self, function, high):
        return self.total(function) <= high

    def cumul_at_least(self, function, low):
        return self.total(function) >= max(0, low)

    def cumul_range(self, function, low, high):
        return [self.cumul_at_least(function, low), self.cumul_at_most(function, high)]

    def always_in(self, *arguments):
        if len(arguments) == 3:
            return [(cp.always_in, *row) for row in rows(*arguments)]
        function, *windows = arguments
        if not rows(*windows):
            return self.cumul_at_least(function, 0)
        return [cp.always_in(self.total(function), *row) for row in rows(*windows)]

    def always_equal(self, tasks, states, *aligned):
        return [(cp.always_equal, *row, *aligned) for row in rows(tasks, states)]

    def always_constant(self, tasks, *aligned):
        return [(cp.always_constant, *row, *aligned) for row in rows(tasks)]

    def always_no_state(self, tasks):
        return [(cp.always_no_state, *row) for row in rows(tasks)]

    def state_function(self, needs, transition=None):
        states = sorted({state for state, _ in transition or [(0, 0)]})
        function = expression.state_function(transition and matrix_of(transition, states))
        posted = []
        for post, task, *rest in needs:
            rest = [one if isinstance(one, bool) else one - states[0] for one in rest]
            posted.append(post(function, task, *rest))
        return posted

    def stated(self):
        for constraint in self.case.constraints:
            self.model.add(self.value(constraint))
        results = []
        for term in self.case.results:
            results.append(integer_var(-9999, 9999) if is_expressible(term, True) else UNKNOWN)
            if results[-1] is not UNKNOWN:
                self.model.add(results[-1] == self.value(term))
        return results

    def solutions(self):
        results = self.stated()
        search = self.model.start_search(SearchType="DepthFirst", **SETTINGS)
        return {self.row(solution, results) for solution in search}

    def accepts(self, row):
        values = dict(zip(self.case.variables, row, strict=False))
        shown = [sequence for sequence in self.case.sequences if sequence.shown]
        columns = [*map(self.made.get, [*self.case.variables, *shown]), *self.stated()]
        for column, value in zip(columns, row, strict=True):
            if isinstance(column, expression.CpoIntVar):
                self.model.add(column == (-99 if value is None else value))
            elif isinstance(column, expression.CpoSequenceVar):
                placed = sorted(zip(value, self.members[id(column)], strict=True))
                for a, b in pairwise(key for place, key in placed if place):
                    self.model.add(self.order(cp.before, column, a, b))
        for task in self.case.tasks:
            interval = self.made[task]
            start, length, size = (values.get(part, part) for part in vars(task).values())
            self.model.add(cp.presence_of(interval) == int(start is not None))
            if start is not None:
                self.model.add(cp.start_of(interval) == start, cp.length_of(interval) == length)
                self.model.add(cp.size_of(interval) == size)
        return bool(self.model.solve(**SETTINGS))

    def row(self, solution, results):
        def read(item):
            return item if isinstance(item, int | str) else solution.get_value(item)

        fixed = {}
        for task in self.case.tasks:
            found = solution.get_var_solution(self.made[task])
            values = [found.get_start(), found.get_length(), found.get_size()]
            parts = [task.start, task.duration, task.size]
            fixed |= zip(
                parts, values if found.is_present() else [None, UNKNOWN, UNKNOWN], strict=True
            )
        row = [fixed[one] if one in fixed else read(self.made[one]) for one in self.case.variables]
        row = [None if value == -99 else value for value in row]
        for sequence in self.case.sequences:
            if sequence.shown:
                order = [id(one.get_var()) for one in solution.get_value(self.made[sequence])]
                tasks = [id(self.made[task]) for task in sequence.tasks.items]
                row.append(tuple(definitions.position(order, task) for task in tasks))
        return (*row, *map(read, results))


def solutions_of(case, candidates):
    if case.differs or not all(is_expressible(one, False) for one in case.constraints):
        return None
    if case.results and not any(is_expressible(one, True) for one in case.results):
        return None
    if any(not sequence.tasks.items for sequence in case.sequences):
        return None
    pinned = [variable for variable in case.variables if variable.pinned]
    if candidates is not None:
        places = {variable: case.variables.index(variable) for variable in pinned}
        return {
            row
            for row in candidates
            if Translation(case, {one: row[k] for one, k in places.items()}).accepts(row)
        }
    try:
        return enumerated(case, pinned)
    except CpoSolverException:
        # With a variable count in `alternative`, it may stop at a solution that is not complete.
        parts = {part for task in case.tasks for part in vars(task).values()}
        return enumerated(case, [variable for variable in case.variables if variable not in parts])


def enumerated(case, pinned):
    found = set()
    for values in product(*(variable.values for variable in pinned)):
        found |= Translation(case, zip(pinned, values, strict=True)).solutions()
    return found


if __name__ == "__main__":
    while sys.stdin.buffer.peek(1):
        request = pickle.load(sys.stdin.buffer)
        try:
            answer = solutions_of(*request)
        except Exception as error:  # The asking test fails with it, and the next is still served.
            answer = repr(error)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
