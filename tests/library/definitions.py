"""What each call means on fixed values, after IBM's report on CP Optimizer's scheduling model.

A task is an Interval or None. A sequence is the list of its present tasks' indices, in order.
"""

import operator
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

MEANINGS = {
    "join": lambda *lists: [item for items in lists for item in items],
    "either": operator.or_,
    "implies": operator.le,
    "negation": operator.not_,
    "less": operator.lt,
    "unequal": operator.ne,
}


class Interval(NamedTuple):
    start: int
    end: int
    size: int

    @property
    def length(self):
        return self.end - self.start


def meaning(function):
    MEANINGS[function.__name__] = function
    return function


def present(tasks):
    return [task for task in tasks.values() if task]


@meaning
def stepwise(values, times):
    return lambda time: list(values.values())[sum(edge <= time for edge in times.values())]


@meaning
def piecewise(*arguments):
    if len(arguments) == 4:
        arguments = (arguments[0], dict.fromkeys(arguments[0], 1), *arguments[1:], 1)
    rises, runs, times, at, value, scale = arguments
    slopes = list(map(Fraction, rises.values(), runs.values()))
    edges = list(times.values())

    def change(time):
        """From this time to the next."""
        jumps = [slopes[k + 1] for k, pair in enumerate(pairwise(edges)) if {*pair} == {time + 1}]
        return slopes[sum(edge <= time for edge in edges)] + sum(jumps)

    return lambda time: (
        scale * (value + sum(map(change, range(at, time))) - sum(map(change, range(time, at))))
    )


@meaning
def function_value(function, time):
    return function(time)


@meaning
def presence_of(task):
    return task is not None


def _of(part, task, if_absent=0):
    return getattr(task, part) if task else if_absent


def _eval(part, task, function, if_absent=0):
    return function(getattr(task, part)) if task else if_absent


@meaning
def intensity(task, function, granularity=100):
    if not task:
        return True
    work = Fraction(sum(map(function, range(task.start, task.end))), granularity)
    return task.size <= work < task.size + 1


@meaning
def forbid_start(task, function):
    return not task or function(task.start) != 0


@meaning
def forbid_end(task, function):
    return not task or function(task.end - 1) != 0


@meaning
def forbid_extent(task, function):
    if task and task.length == 0:
        return function(task.start - 1) != 0 or function(task.start) != 0
    return not task or all(map(function, range(task.start, task.end)))


def _precedence(source, compare, target, a, b, delay=0):
    return not (a and b) or compare(getattr(a, source) + delay, getattr(b, target))


@meaning
def point_relation(x, y, relations):
    if not (x and y):
        return True
    name = "before" if x.start < y.start else "after" if x.start > y.start else "equals"
    return name in relations


def _allen_names(a, b, names):
    holds = [
        a.end < b.start,
        a.end == b.start,
        a.start < b.start < a.end < b.end,
        a.start == b.start and a.end < b.end,
        b.start < a.start and a.end < b.end,
        b.start < a.start and a.end == b.end,
        a.start == b.start and a.end == b.end,
    ]
    return {name for name, true in zip(names, holds, strict=True) if true}


ALLEN = ["before", "meets", "overlaps", "starts", "during", "finishes", "equals"]
INVERSE = ["after", "met_by", "overlapped_by", "started_by", "contains", "finished_by", "equals"]


@meaning
def allen_relation(a, b, relations):
    if not (a and b):
        return True
    names = _allen_names(a, b, ALLEN) | _allen_names(b, a, INVERSE)
    return a.length > 0 and b.length > 0 and names <= relations


@meaning
def temporal_distance(x, y, distances):
    return not (x and y) or y.start - x.start in distances


@meaning
def sched_span(parent, tasks):
    children = present(tasks)
    if not (parent and children):
        return not parent and not children
    return parent[:2] == (min(one.start for one in children), max(one.end for one in children))


@meaning
def synchronize(parent, tasks):
    return not parent or all(child[:2] == parent[:2] for child in present(tasks))


@meaning
def sched_alternative(parent, tasks, count=1):
    chosen = len(present(tasks))
    if not parent:
        return chosen == 0 and count >= 0
    return chosen == count >= 1 and synchronize(parent, tasks)


@meaning
def isomorphism(first, second, partner=None, if_absent=None):
    sources = [key for key in second if second[key]]
    for targets in permutations(key for key in first if first[key]):
        if [second[key][:2] for key in sources] == [first[key][:2] for key in targets]:
            pairs = dict(zip(sources, targets, strict=True))
            if partner is None or partner == {key: pairs.get(key, if_absent) for key in second}:
                return True
    return False


@meaning
def sequence(order, tasks):
    return sorted(order) == [key for key in tasks if tasks[key]]


@meaning
def no_overlap(*arguments):
    order = arguments[0] if isinstance(arguments[0], list) else None
    tasks, *setups = arguments[order is not None :]
    kind, transition, direct = [*setups, False][:3] if setups else (None, None, False)

    def follows(a, b):
        return tasks[a].end + (transition[kind[a], kind[b]] if setups else 0) <= tasks[b].start

    if order is None:
        pairs = combinations([key for key in tasks if tasks[key]], 2)
        return all(follows(a, b) or follows(b, a) for a, b in pairs)
    return all(follows(a, b) for a, b in (pairwise(order) if direct else combinations(order, 2)))


@meaning
def position(order, task):
    return order.index(task) + 1 if task in order else 0


@meaning
def first(order, task):
    return task not in order or order[0] == task


@meaning
def last(order, task):
    return task not in order or order[-1] == task


@meaning
def before(order, a, b):
    return a not in order or b not in order or order.index(a) < order.index(b)


@meaning
def prev(order, a, b):
    return a not in order or b not in order or (a, b) in pairwise(order)


def _of_neighbour(part, direction, order, values, task, if_none, if_absent=0):
    if task not in order:
        return if_absent
    neighbour = dict(pairwise(order[::direction])).get(task)
    if neighbour is None:
        return if_none
    return values[neighbour] if part == "type" else getattr(values[neighbour], part)


@meaning
def setup_cost(order, kind, cost, first_cost=None):
    opening = first_cost[kind[order[0]]] if first_cost and order else 0
    return opening + sum(cost[kind[a], kind[b]] for a, b in pairwise(order))


for _part in ("start", "end", "length", "size"):
    MEANINGS[f"{_part}_of"] = partial(_of, _part)
    MEANINGS[f"{_part}_eval"] = partial(_eval, _part)
for _part in ("type", "start", "end", "length", "size"):
    MEANINGS[f"{_part}_of_next"] = partial(_of_neighbour, _part, 1)
    MEANINGS[f"{_part}_of_prev"] = partial(_of_neighbour, _part, -1)
for _part in ("start", "end"):
    for _target in ("start", "end"):
        MEANINGS[f"{_part}_before_{_target}"] = partial(_precedence, _part, operator.le, _target)
        MEANINGS[f"{_part}_at_{_target}"] = partial(_precedence, _part, operator.eq, _target)
