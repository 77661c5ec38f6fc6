"""The engine: variables, clauses, arcs and propagators in; propagation and learning out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython

from fzn_sched.engine.logical import LogicalNetwork
from fzn_sched.model.terms import Literal, Term, negation

if not cython.compiled:
    from fzn_sched.engine.agenda import Agenda
    from fzn_sched.engine.analysis import Analysis
    from fzn_sched.engine.audit import Audit
    from fzn_sched.engine.native import (
        CONFLICT_WORK,
        CROSSED,
        DECISION,
        EVENT_WORK,
        FIRST_REDUCTION,
        GIVEN,
        MAX_SHARED_LBD,
        MAX_SHARED_SIZE,
        PERMANENT,
        REDUCTION_STEP,
        Keyed,
        Lit,
        as_lit,
        current_level,
        holds,
        is_present,
        keyed,
        lit,
        negated,
        sort_keyed,
        vector,
    )
    from fzn_sched.engine.nogoods import Nogoods
    from fzn_sched.engine.propagator import Explainer, Propagator
    from fzn_sched.engine.store import Store
    from fzn_sched.engine.temporal import TemporalNetwork


class Engine:
    """Post constraints, call `start`, then `decide`, `propagate` and `recover` until `exhausted`.

    Search never backtracks below `floor`. That is level 0, or level 1 if there are assumptions:
    learned nogoods then keep the literals of that level, so that `assumptions_matter` can say at
    the end whether the proof holds without them.
    """

    store: Store
    explainer: Explainer
    nogoods: Nogoods
    temporal: TemporalNetwork
    agenda: Agenda
    analysis: Analysis
    logic: LogicalNetwork
    audit: Audit
    auditing: bool
    started: bool
    facts: vector[Lit]
    scratch: vector[Lit]
    ordered: vector[Keyed]
    seen: vector[bool]
    floor: int
    nogood_head: int
    temporal_head: int
    audit_head: int
    learned_limit: int

    in_scope: bool
    promoted_head: int
    sharing: bool
    outbox: vector[Lit]

    work: int
    exhausted: bool
    assumptions_matter: bool
    decisions: int
    conflicts: int
    propagations: int
    deepest: int

    def __init__(
        self,
        variables: Iterable[tuple[int, int, Literal]],
        assumptions: Sequence[Literal],
        logic: LogicalNetwork,
        auditing: bool = False,
    ) -> None:
        """Each variable is (low, high, presence), and the first is the constant 0."""
        self.store = Store()
        for low, high, presence in variables:
            self.store.add_variable(low, high, logic.representative(presence))
        self.logic = logic
        self.explainer = Explainer(self.store)
        self.nogoods = Nogoods()
        self.temporal = TemporalNetwork(self.store.upper.size())
        self.explainer.adopt(self.nogoods)
        self.explainer.adopt(self.temporal)
        self.agenda = Agenda(self.store.upper.size())
        self.analysis = Analysis(self.store, self.explainer)
        self.audit = Audit(self.store, self.explainer)
        self.auditing = auditing
        self.seen.resize(self.store.upper.size())
        self.learned_limit = FIRST_REDUCTION
        if assumptions:
            self.floor = 1
            self.store.open_level()
        for literal in assumptions:
            self.store.tighten(as_lit(literal), DECISION, 0)
        for presence in logic.impossible():
            self.add_clause([negation(presence)])

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """Require one of the literals, for good. During search this backtracks to the floor."""
        if self.exhausted:
            return
        self.scratch.clear()
        for literal in literals:
            self.scratch.push_back(negated(as_lit(literal)))
        self.forbid_scratch()

    def add_arc(self, before: Term, delay: Term, after: Term, guard: Literal) -> None:
        self.temporal.add_arc(before, delay, after, guard, self.logic)

    def add_propagator(
        self, propagator: Propagator, views: Iterable[int], queue: int, redundant: bool = False
    ) -> None:
        """Run `propagator` whenever the upper bound of one of `views` falls.

        A `redundant` propagator only prunes what others would reject in the end, and may be
        skipped.
        """
        number = self.explainer.adopt(propagator)
        self.agenda.enrol(number, queue, redundant)
        for view in views:
            if view > 1:
                self.agenda.subscribe(number, view)

    def start(self) -> None:
        """End the posting, and propagate."""
        with cython.nogil:
            self.begin()

    def restart(self) -> None:
        self.backtrack(self.floor)

    def values(self) -> list[int]:
        """The value of each variable once all are fixed, and 0 for the absent ones."""
        return [
            self.store.upper[view] if is_present(self.store, view) else 0
            for view in range(0, self.store.upper.size(), 2)
        ]

    def upper_bound(self, term: Term) -> int:
        return self.store.upper[term[0]] + term[1]

    def presence_of(self, view: int) -> Literal:
        return self.temporal.presence_of(view)

    def begin(self) -> None:
        self.started = True
        self.nogoods.rebuild_watches()
        for index in range(self.facts.size()):
            if not self.store.tighten(self.facts[index], GIVEN, 0):
                self.recover()
                return
        if not self.temporal.propagate() or not self.propagate():
            self.recover()

    def forbid_scratch(self) -> None:
        """Add the nogood in `scratch` for good."""
        self.backtrack(self.floor)
        for index in range(self.scratch.size()):
            if self.store.root_upper[self.scratch[index].view ^ 1] < -self.scratch[index].bound:
                return
        self.normalise_scratch()
        if self.scratch.empty():
            self.scratch.push_back(lit(0, 0))
        refutation = negated(self.scratch[0])
        if self.scratch.size() == 1 and not self.started:
            self.facts.push_back(refutation)
            return
        cause, hint = cython.cast(cython.int, GIVEN), 0
        if self.scratch.size() > 1:
            cause, hint = self.nogoods.number, self.nogoods.add(self.scratch, PERMANENT)
            if not holds(self.store, self.scratch[1]) or not self.started:
                return
        if holds(self.store, self.scratch[0]) and cause != GIVEN:
            self.store.fail(cause, hint)
            self.recover()
        elif not self.store.tighten(refutation, cause, hint):
            self.recover()

    def normalise_scratch(self) -> None:
        """Keep the strongest literal of each view unless it holds at the root; unheld ones
        first."""
        self.ordered.clear()
        for index in range(self.scratch.size()):
            literal = self.scratch[index]
            if self.store.root_upper[literal.view] > literal.bound:
                self.ordered.push_back(keyed(literal.bound, literal.view))
        sort_keyed(self.ordered)
        self.scratch.clear()
        unheld = 0
        for index in range(self.ordered.size()):
            literal = lit(self.ordered[index].item, self.ordered[index].key)
            if not self.seen[literal.view]:
                self.seen[literal.view] = True
                self.scratch.push_back(literal)
                if not holds(self.store, literal):
                    self.scratch[self.scratch.size() - 1] = self.scratch[unheld]
                    self.scratch[unheld] = literal
                    unheld += 1
        for index in range(self.scratch.size()):
            self.seen[self.scratch[index].view] = False

    def open_level(self) -> None:
        if current_level(self.store) == 0:
            self.store.forget_root_events()
            self.nogood_head = self.temporal_head = self.audit_head = 0
        elif self.in_scope and current_level(self.store) == self.floor:
            self.store.promote_events(self.promoted_head)
            self.promoted_head = self.store.trail.size()
        self.store.open_level()

    def decide(self, choice: Lit) -> None:
        """Open a level with `choice`, which must be undecided and on a present variable."""
        self.open_level()
        self.store.tighten(choice, DECISION, 0)
        self.decisions += 1
        self.deepest = max(self.deepest, current_level(self.store))

    def backtrack(self, level: int) -> None:
        if level < current_level(self.store):
            self.store.undo_to(level)
            self.agenda.clear()
            self.nogood_head = self.temporal_head = self.audit_head = self.store.trail.size()

    def propagate(self) -> bool:
        consistent = self.reach_fixpoint()
        if self.auditing:
            self.audit.record_events(self.audit_head)
            self.audit_head = self.store.trail.size()
        return consistent

    def reach_fixpoint(self) -> bool:
        while True:
            if self.nogood_head < self.store.trail.size():
                self.nogood_head += 1
                if not self.nogoods.on_event(self.nogood_head - 1):
                    return False
            elif self.temporal_head < self.store.trail.size():
                index = self.temporal_head
                self.temporal_head += 1
                self.propagations += 1
                self.work += EVENT_WORK
                if not self.temporal.on_event(index):
                    return False
                if self.store.latest[self.store.trail[index].view] == index:
                    self.agenda.wake(self.store.trail[index].view)
            else:
                at_root = current_level(self.store) == self.floor and not self.in_scope
                number = self.agenda.take(at_root)
                if number < 0:
                    return True
                self.work += self.agenda.entries[number].cost
                if not cython.cast(Propagator, self.explainer.propagators[number]).propagate():
                    return False

    def recover(self) -> bool:
        """Learn from the failure just raised and jump back; False if the search is exhausted.

        Leaves the nogood's conclusion on the trail, to be propagated.
        """
        self.conflicts += 1
        self.work += CONFLICT_WORK
        if self.auditing and self.store.failure.cause != GIVEN:
            self.audit.record_failure()
        if current_level(self.store) == (self.floor if self.in_scope else 0):
            self.exhausted = True
            return False
        self.explainer.explain_failure()
        self.analysis.open_conflict()
        if self.analysis.level <= self.floor:
            self.exhausted = True
            self.assumptions_matter = not self.in_scope and self.analysis.reaches_decision()
            self.analysis.close_conflict()
            return False
        self.analysis.learn()
        self.analysis.close_conflict()
        if self.auditing:
            self.audit.record_learned(self.analysis.learned)
        self.credit(self.store.failure.cause, self.store.failure.hint)
        for place in range(self.analysis.used_events.size()):
            event = self.store.trail[self.analysis.used_events[place]]
            self.credit(event.cause, event.hint)
        self.backtrack(max(self.analysis.backjump_level, self.floor))
        self.offer_learned()
        if self.nogoods.learned >= self.learned_limit and not self.in_scope:
            self.learned_limit += REDUCTION_STEP
            self.nogoods.reduce()
        refutation = negated(self.analysis.learned[0])
        if self.analysis.learned.size() == 1:
            self.store.tighten(refutation, GIVEN, 0)
        else:
            nogood = self.nogoods.add(self.analysis.learned, self.analysis.lbd)
            self.store.tighten(refutation, self.nogoods.number, nogood)
        return True

    def offer_learned(self) -> None:
        size = self.analysis.learned.size()
        if self.sharing and self.analysis.lbd <= MAX_SHARED_LBD and size <= MAX_SHARED_SIZE:
            for index in range(size):
                self.outbox.push_back(negated(self.analysis.learned[index]))
            self.outbox.push_back(lit(0, 0))

    def take_short_clauses(self) -> list[list[Literal]]:
        """If `sharing`, the short clauses learned since the last call."""
        clauses: list[list[Literal]] = [[]]
        for index in range(self.outbox.size()):
            if self.outbox[index].view == 0:
                clauses.append([])
            else:
                clauses[len(clauses) - 1].append(
                    (self.outbox[index].view, self.outbox[index].bound)
                )
        self.outbox.clear()
        clauses.pop()
        return clauses

    def credit(self, cause: int, hint: int) -> None:
        """Note that `cause` took part in a conflict."""
        if cause == CROSSED:
            self.credit(self.store.notes[hint + 2], self.store.notes[hint + 3])
        elif cause == self.nogoods.number:
            self.nogoods.mark_used(hint)
        elif cause >= 0:
            self.agenda.credit(cause)
