"""The critical path: back from the task that ends last, through whatever held each one up."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from fzn_sched.flatzinc.model import Variable
from fzn_sched.model.constraints import Arc
from fzn_sched.model.model import Model
from fzn_sched.model.terms import TRUE, ZERO, Term, holds_in, value_of
from fzn_sched.report.resources import Hold
from fzn_sched.report.tasks import Task


class Precedences:
    """The model's arcs, by the variable that each holds back. `terms` is by FlatZinc variable."""

    def __init__(self, model: Model, terms: Sequence[Term]) -> None:
        self._model = model
        self._terms = terms
        self._into: defaultdict[int, list[Arc]] = defaultdict(list)
        # A span is as long as its parts make it, so its start does not hold back its end.
        stretched = {t.duration[0] >> 1 for a in model.activities if a.spans for t in a.tasks} - {0}
        equal = set()
        for arc in model.arcs:
            before, after = arc.before[0], arc.after[0]
            if before and after and before & 1 == after & 1 and arc.delay[0] >> 1 not in stretched:
                self._into[(before if before & 1 else after) >> 1].append(arc)
                if arc.guard == TRUE and arc.delay == ZERO:
                    equal.add((arc.before, arc.after))
        # A task's options, and the copies of it that are optional, have starts of their own.
        self._twins: defaultdict[int, list[int]] = defaultdict(list)
        for one, other in equal:
            if (other, one) in equal:
                self._twins[one[0] >> 1].append(other[0] >> 1)

    def critical_path(
        self, tasks: list[Task], holds: Iterable[Hold], values: Sequence[int]
    ) -> list[Task]:
        """Of the chains without slack, one that reaches furthest back, in order of time."""
        at: defaultdict[int, list[Task]] = defaultdict(list)
        for task in tasks:
            if not task.spans:
                at[self._node(task)].append(task)
        if not at:
            return []
        # A hold is a node too, numbered below those of the fixed tasks.
        held_by: defaultdict[int, list[int]] = defaultdict(list)
        for number, (waiting, holding) in enumerate(holds, len(tasks) + 1):
            held_by[-number] = [self._node(task) for task in holding]
            for task in waiting:
                held_by[self._node(task)].append(-number)
        ends = {node: max(task.end for task in own) for node, own in at.items()}
        finish = max(ends.values())
        following: dict[int, int | None] = {node: None for node in at if ends[node] == finish}
        pending = deque(following)
        while pending:
            node = pending.popleft()
            slack = max([task.start - task.ready for task in at.get(node, ())], default=0)
            for cause in (*self._tight(node, slack, values), *held_by.get(node, ())):
                if cause not in following:
                    following[cause] = node
                    pending.append(cause)
        reached = (node for node in following if node in at)
        link: int | None = min(reached, key=lambda node: min(task.start for task in at[node]))
        chain = []
        while link is not None:
            chain.append(link)
            link = following[link]
        path = (task for node in self._with_twins(chain, values) for task in at.get(node, ()))
        return sorted(path, key=lambda task: (task.start, task.end, task.number))

    def _with_twins(self, nodes: list[int], values: Sequence[int]) -> set[int]:
        found = set(nodes)
        while nodes:
            for twin in self._twins.get(nodes.pop(), ()):
                if twin not in found and holds_in(self._model.variables[twin][2], values):
                    found.add(twin)
                    nodes.append(twin)
        return found

    def _node(self, task: Task) -> int:
        """The solver's variable for the start, or a negative number if it is fixed."""
        start = task.variable
        view = self._terms[start.index][0] if isinstance(start, Variable) else 0
        return view >> 1 or -1 - task.number

    def _tight(self, node: int, slack: int, values: Sequence[int]) -> Iterator[int]:
        variables = self._model.variables
        for arc in self._into.get(node, ()):
            before, delay, after = arc.before, arc.delay, arc.after
            room = value_of(after, values) - value_of(before, values) - value_of(delay, values)
            if 0 <= room <= slack and holds_in(arc.guard, values):
                cause = (after[0] if before[0] & 1 else before[0]) >> 1
                if all(holds_in(variables[end][2], values) for end in (cause, node)):
                    yield cause
                    # In `a + b <= c`, the start may be either of the two.
                    if delay[0] and not delay[0] & 1:
                        yield delay[0] >> 1
