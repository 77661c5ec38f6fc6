"""Barták's rules for a precedence graph with optional activities and time windows (FLAIRS 2006).

The paper has no example with numbers, so its definitions are tried on every triple and subset.
"""

import random
from itertools import combinations, permutations

import pytest
from root import BASIC, MEDIUM, Root, Sketch, everywhere

from fzn_sched.model.constraints import Disjunctive


def graphs(level):
    """The root of random machines with precedences, each with its disjunctive."""
    generator = random.Random(1)
    for _ in range(150):
        sketch = Sketch()
        starts = [
            sketch.between(generator.randrange(6), generator.randint(12, 40)) for _ in "abcde"
        ]
        sizes = [generator.randint(1, 4) for _ in starts]
        sizes[0] = sketch.between(sizes[0], 6)
        presences = [generator.random() < 0.7 or sketch.boolean() for _ in starts]
        sketch.post("fzn_sched_disjunctive_strict_opt", presences, starts, sizes)
        root = Root(sketch, everywhere(level))
        resource = next(c for c in root.model.constraints if isinstance(c, Disjunctive))
        rank = generator.sample(range(5), 5)
        for first, second in generator.sample(list(combinations(rank, 2)), 5):
            if (order := resource.orders[5 * first + second])[0] > 1:
                root.engine.add_clause([order])
                root.propagate()
        if not root.failed:
            yield root, resource


def unclosed(root, resource):
    tasks, count = resource.tasks, len(resource.tasks)
    for a, b, c in permutations(range(count), 3):
        arcs = [resource.orders[count * x + y] for x, y in ((a, b), (b, c), (a, c))]
        if root.holds(tasks[b].presence) and root.may_be(tasks[a]) and root.may_be(tasks[c]):
            if [root.holds(arc) for arc in arcs] == [True, True, False]:
                yield a, b, c


def too_early(root, resource):
    """The tasks that some set of valid predecessors, or mirrored of successors, would move."""
    count = len(resource.tasks)
    for mirror in (False, True):
        tasks = [task.mirrored() if mirror else task for task in resource.tasks]
        for number, task in enumerate(tasks):
            column = resource.orders[number::count]
            arcs = resource.orders[number * count :][:count] if mirror else column
            before = [
                (root.bounds(other.start)[0], root.bounds(other.duration)[0])
                for other, arc in zip(tasks, arcs, strict=True)
                if root.holds(arc) and root.holds(other.presence)
            ]
            for subset in (s for size in range(count) for s in combinations(before, size + 1)):
                done = min(est for est, _ in subset) + sum(size for _, size in subset)
                if root.may_be(task) and done > root.bounds(task.start)[0]:
                    yield task


@pytest.mark.parametrize("faults", [unclosed, too_early])
def test_the_rule_leaves_nothing_at_medium_and_something_at_basic(faults):
    left = [list(faults(*graph)) for graph in graphs(MEDIUM)]
    assert len(left) > 100
    assert not any(left)
    assert any(list(faults(*graph)) for graph in graphs(BASIC))


@pytest.mark.parametrize(("third_is_sure", "earliest"), [(True, 12), (False, 7)])
def test_stated_predecessors_delay_a_task_by_their_least_energy(third_is_sure, earliest):
    sketch = Sketch()
    *starts, last = (sketch.between(0, 100) for _ in range(4))
    presences = [True, True, third_is_sure or sketch.boolean()]
    sizes = [3, sketch.between(4, 9), 5]
    sketch.post("fzn_sched_disjunctive_opt", [*presences, True], [*starts, last], [*sizes, 1])
    for task in zip(presences, starts, sizes, strict=True):
        sketch.post("fzn_sched_precedence", *task, True, True, last, 1, False, 0)
    assert Root(sketch, everywhere(MEDIUM))[last][0] == earliest
    assert Root(sketch, everywhere(BASIC))[last][0] < earliest
