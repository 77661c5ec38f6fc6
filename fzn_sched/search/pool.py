"""What the methods and threads of one run share."""

from __future__ import annotations

import threading
from enum import Enum
from queue import SimpleQueue

from fzn_sched.model.model import Model
from fzn_sched.model.terms import Literal, value_of


class Ending(Enum):
    PROVED = "there is no further, or no better, solution"
    WITHIN_ASSUMPTIONS = "there is none within the model's assumptions"


class Pool:
    """`news` gets each new solution, then an `Ending` or what a thread raised.

    `best_value` and `bound` are of the minimised objective. `clauses` pairs each short learned
    clause with its author; like the bound, they hold for any solution not yet in the pool.
    """

    def __init__(self, model: Model, threads: int) -> None:
        self.news: SimpleQueue[list[int] | Ending | BaseException] = SimpleQueue()
        self.best: list[int] | None = None
        self.best_value = 0
        self.bound: int | None = None
        self.clauses: list[tuple[object, list[Literal]]] = []
        self.closed = False
        self._model = model
        self._lock = threading.Lock()
        self._seen: set[tuple[int, ...]] | None = set() if threads > 1 else None

    def offer(self, values: list[int]) -> bool:
        """Take the solution if it is new or better, and say whether it was."""
        with self._lock:
            if self._model.objective is not None:
                value = value_of(self._model.objective, values)
                if self.best is not None and value >= self.best_value:
                    return False
                self.best_value = value
            elif self._seen is not None:
                shown = tuple(value_of(term, values) for term in self._model.shown)
                if shown in self._seen:
                    return False
                self._seen.add(shown)
            self.best = values
            self.news.put(values)
        self._close_if_met()
        return True

    def raise_bound(self, bound: int) -> bool:
        """No solution better than the best is below `bound`. Return whether that is news."""
        with self._lock:
            if self.best is not None:
                bound = min(bound, self.best_value)
            if self.bound is not None and bound <= self.bound:
                return False
            self.bound = bound
        self._close_if_met()
        return True

    def close(self, ending: Ending | BaseException) -> None:
        with self._lock:
            self.closed = True
            self.news.put(ending)

    def _close_if_met(self) -> None:
        if self.best is not None and self.bound is not None and self.bound >= self.best_value:
            self.close(Ending.PROVED)
