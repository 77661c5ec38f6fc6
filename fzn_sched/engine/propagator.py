"""What a propagator is, and how an event is traced back to the one that caused it."""

from __future__ import annotations

import cython

if not cython.compiled:
    from fzn_sched.engine.native import CROSSED, STORED, Lit, because, lit, negated, vector
    from fzn_sched.engine.store import Store


class Propagator:
    """A filtering rule. The engine sets `store` and `number` when the propagator is added."""

    store: Store
    number: int

    def propagate(self) -> bool:
        """Tighten bounds with `push`; return False as soon as a push fails.

        Need not reach a fixpoint: the propagator's own events wake it again. When all its variables
        are fixed it must fail unless the constraint holds.
        """
        return True

    def explain(self, fact: Lit, hint: int, position: int) -> None:
        """Give, with `because`, literals that imply `fact` and held before trail `position`.

        `hint` is the one passed to `push`. `fact` is on the pushed view, but its bound may be
        weaker than the pushed one: the weaker the literals given, the better the learned clause.
        A propagator that gives its reasons at once, with `conclude`, need not override this.
        """
        self.store.recall(hint)


class Explainer:
    """Owns the propagators, and appends the reason for any event to `store.reason`."""

    store: Store
    owned: list[Propagator]
    propagators: vector[object]

    def __init__(self, store: Store) -> None:
        self.store = store
        self.owned = []

    def adopt(self, propagator: Propagator) -> int:
        propagator.store = self.store
        propagator.number = self.propagators.size()
        self.owned.append(propagator)
        self.propagators.push_back(cython.cast(cython.p_void, propagator))
        return propagator.number

    def explain(self, index: int, bound: int) -> None:
        """Explain why event `index` took its view to `bound` or below."""
        event = self.store.trail[index]
        self.ask(lit(event.view, bound), event.cause, event.hint, index)

    def explain_failure(self) -> None:
        """Give literals that all hold now and cannot hold together."""
        event = self.store.failure
        fact = lit(event.view, event.bound)
        self.ask(fact, event.cause, event.hint, self.store.trail.size())
        because(self.store, negated(fact))
        because(self.store, self.store.presence[event.view >> 1])

    def ask(self, fact: Lit, cause: int, hint: int, position: int) -> None:
        if cause >= 0:
            cython.cast(Propagator, self.propagators[cause]).explain(fact, hint, position)
        elif cause == CROSSED:
            note = self.store.notes.data() + hint
            crossing = lit(note[0], note[1])
            self.ask(crossing, note[2], note[3], position)
            because(self.store, negated(crossing))
        elif cause == STORED:
            self.store.recall(hint)
