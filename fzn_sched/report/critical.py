"""The critical path: back from the task that ends last, through whatever held each one up."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from fzn_sched.flatzinc.model import Variable
from fzn_sched.model.constraints import Arc
from fzn_sched.model.model import Model
from fzn_sched.model.terms import Term, holds_in, value_of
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
        for arc in model.arcs:
            before, after = arc.before[0], arc.after[0]
            if before and after and before & 1 == after & 1 and arc.delay[0] >> 1 not in stretched:
                self._into[(before if before & 1 else after) >> 1].append(arc)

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
        path = []
        while link is not None:
            path += at.get(link, [])
            link = following[link]
        return sorted(path, key=lambda task: (task.start, task.end))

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
