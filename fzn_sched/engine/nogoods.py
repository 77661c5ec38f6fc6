"""The clause database. A clause is kept as a nogood: literals that cannot all hold."""

from __future__ import annotations

import cython

if not cython.compiled:
    from fzn_sched.engine.native import (
        CORE_LBD,
        CROSSED,
        DOOMED,
        HEADER,
        LITERALS_PER_BUCKET,
        MAX_BUCKETS,
        MIDDLE_LBD,
        Buckets,
        Keyed,
        Lit,
        Watch,
        because,
        holds,
        keyed,
        lit,
        negated,
        refuted,
        sort_keyed,
        vector,
    )
    from fzn_sched.engine.propagator import Propagator


class Nogoods(Propagator):
    """Two watched literals a nogood, with at most one literal on any view.

    A nogood is an offset into `arena`, where two header slots, (size, place to resume scanning) and
    (LBD, time of last use), precede its literals. A view's watches are split into buckets by
    threshold, so that a small change of bound visits few of them. A watch refers to a binary nogood
    by its complement, since the blocker then says everything.
    """

    arena: vector[Lit]
    spare: vector[Lit]
    buckets: vector[Buckets]
    watches: vector[vector[Watch]]
    candidates: vector[Keyed]
    uses: vector[int]
    clock: int
    learned: int

    def add(self, literals: vector[Lit], lbd: int) -> int:
        """Store two or more literals, the first two being the ones to watch."""
        nogood = self.arena.size()
        self.clock += 1
        self.learned += lbd > CORE_LBD
        self.arena.push_back(lit(literals.size(), 2))
        self.arena.push_back(lit(lbd, self.clock))
        for index in range(literals.size()):
            self.arena.push_back(literals[index])
        if not self.buckets.empty():
            self.watch_first_two(nogood)
        return nogood

    def bucket_of(self, view: int, bound: int) -> int:
        span = self.buckets[view]
        return span.first + ((min(max(bound, span.low), span.high) - span.low) >> span.shift)

    def watch(self, watched: Lit, blocker: Lit, reference: int) -> None:
        bucket = self.bucket_of(watched.view, watched.bound)
        self.watches[bucket].push_back(Watch(watched.bound, blocker, reference))

    def watch_first_two(self, nogood: int) -> None:
        reference = ~nogood if self.arena[nogood].view == 2 else nogood
        self.watch(self.arena[nogood + HEADER], self.arena[nogood + HEADER + 1], reference)
        self.watch(self.arena[nogood + HEADER + 1], self.arena[nogood + HEADER], reference)

    def on_event(self, index: int) -> bool:
        event = self.store.trail[index]
        first = self.bucket_of(event.view, event.bound)
        for bucket in range(self.bucket_of(event.view, event.old - 1), first - 1, -1):
            if not self.watches[bucket].empty():
                if not self.visit(bucket, event.view, event.bound, event.old):
                    return False
        return True

    def visit(self, bucket: int, view: int, bound: int, old: int) -> bool:
        """Visit the watches in `bucket` whose literal came to hold as `view` fell from `old`."""
        watches = self.watches[bucket].data()
        count = self.watches[bucket].size()
        upper = self.store.upper.data()
        consistent = True
        index = 0
        while index < count and consistent:
            watch = watches[index]
            index += 1
            if watch.threshold < bound or watch.threshold >= old:
                continue
            if upper[watch.blocker.view ^ 1] < -watch.blocker.bound:
                continue
            nogood = watch.nogood
            other = watch.blocker
            if nogood < 0:
                nogood = ~nogood
            else:
                literals = self.arena.data() + nogood + HEADER
                if literals[0].view == view:
                    literals[0], literals[1] = literals[1], literals[0]
                other = literals[0]
                watches[index - 1].blocker = other
                if refuted(self.store, other):
                    continue
                unheld = self.find_unheld(nogood)
                if unheld > 0:
                    literals[1], literals[unheld] = literals[unheld], literals[1]
                    self.watch(literals[1], other, nogood)
                    index -= 1
                    count -= 1
                    watches[index] = watches[count]
                    continue
            if holds(self.store, other):
                # Not left to `tighten`, which would only make an optional variable absent.
                consistent = self.store.fail(self.number, nogood)
            else:
                consistent = self.store.tighten(negated(other), self.number, nogood)
        self.watches[bucket].resize(count)
        return consistent

    def find_unheld(self, nogood: int) -> int:
        """The place of an unwatched literal that does not hold, or 0."""
        header = self.arena.data() + nogood
        literals = header + HEADER
        upper = self.store.upper.data()
        resume = header[0].bound
        for index in range(resume, header[0].view):
            if upper[literals[index].view] > literals[index].bound:
                header[0].bound = index
                return index
        for index in range(2, resume):
            if upper[literals[index].view] > literals[index].bound:
                header[0].bound = index
                return index
        return 0

    def explain(self, fact: Lit, hint: int, position: int) -> None:
        literals = self.arena.data() + hint + HEADER
        for index in range(self.arena[hint].view):
            if literals[index].view != fact.view ^ 1:
                because(self.store, literals[index])

    def mark_used(self, nogood: int) -> None:
        self.arena[nogood + 1].bound = self.clock

    def reduce(self) -> None:
        """Drop the staler half of the learned nogoods, and all that the root bounds satisfy."""
        self.choose_victims()
        self.compact()
        self.rebuild_watches()

    def choose_victims(self) -> None:
        """Core nogoods stay for good, and those of middling LBD age more slowly than the rest."""
        self.candidates.clear()
        nogood = 0
        while nogood < self.arena.size():
            usage = self.arena[nogood + 1]
            if self.is_spent(nogood):
                self.arena[nogood + 1].view = DOOMED
            elif usage.view > CORE_LBD:
                age = self.clock - usage.bound
                self.candidates.push_back(
                    keyed(age if usage.view <= MIDDLE_LBD else 4 * age, nogood)
                )
            nogood += HEADER + self.arena[nogood].view
        sort_keyed(self.candidates)
        self.learned = self.candidates.size() // 2
        for index in range(self.learned, self.candidates.size()):
            self.arena[self.candidates[index].item + 1].view = DOOMED
        for index in range(self.store.trail.size()):
            reason = self.reason_of(index)
            if reason >= 0 and self.arena[reason + 1].view == DOOMED:
                self.arena[reason + 1].view = MIDDLE_LBD + 1

    def is_spent(self, nogood: int) -> bool:
        literals = self.arena.data() + nogood + HEADER
        for index in range(self.arena[nogood].view):
            if self.store.root_upper[literals[index].view ^ 1] < -literals[index].bound:
                return True
        return False

    def reason_of(self, index: int) -> int:
        """The nogood that caused event `index`, or -1."""
        event = self.store.trail[index]
        if event.cause == CROSSED and self.store.notes[event.hint + 2] == self.number:
            return self.store.notes[event.hint + 3]
        return event.hint if event.cause == self.number else -1

    def compact(self) -> None:
        """Copy the survivors, less their root literals, and point the trail at the copies."""
        self.spare.clear()
        nogood = 0
        while nogood < self.arena.size():
            size = self.arena[nogood].view
            if self.arena[nogood + 1].view != DOOMED:
                copy = self.spare.size()
                self.spare.push_back(lit(0, 2))
                self.spare.push_back(self.arena[nogood + 1])
                for index in range(size):
                    literal = self.arena[nogood + HEADER + index]
                    if index < 2 or self.store.root_upper[literal.view] > literal.bound:
                        self.spare.push_back(literal)
                self.spare[copy].view = self.spare.size() - copy - HEADER
                self.arena[nogood].bound = copy
            nogood += HEADER + size
        for index in range(self.store.trail.size()):
            reason = self.reason_of(index)
            if reason >= 0 and self.store.trail[index].cause == CROSSED:
                self.store.notes[self.store.trail[index].hint + 3] = self.arena[reason].bound
            elif reason >= 0:
                self.store.trail[index].hint = self.arena[reason].bound
        self.arena.swap(self.spare)

    def rebuild_watches(self) -> None:
        """Fit each view's buckets to the bounds that the nogoods mention, and fill them."""
        self.buckets.assign(self.store.upper.size(), Buckets(0, 0, 0, 0))
        self.uses.assign(self.store.upper.size(), 0)
        nogood = 0
        while nogood < self.arena.size():
            end = nogood + HEADER + self.arena[nogood].view
            for index in range(nogood + HEADER, end):
                view, bound = self.arena[index].view, self.arena[index].bound
                if self.uses[view] == 0 or bound < self.buckets[view].low:
                    self.buckets[view].low = bound
                if self.uses[view] == 0 or bound > self.buckets[view].high:
                    self.buckets[view].high = bound
                self.uses[view] += 1
            nogood = end
        total = 0
        for view in range(self.buckets.size()):
            wanted = min(self.uses[view] // LITERALS_PER_BUCKET + 1, MAX_BUCKETS)
            width = self.buckets[view].high - self.buckets[view].low
            while width >= wanted:
                width >>= 1
                self.buckets[view].shift += 1
            self.buckets[view].first = total
            total += width + 1
        self.watches.resize(total)
        for bucket in range(total):
            self.watches[bucket].clear()
        nogood = 0
        while nogood < self.arena.size():
            self.watch_first_two(nogood)
            nogood += HEADER + self.arena[nogood].view

    def drop_from(self, first: int) -> None:
        """Drop nogood `first` and all later ones. None of them may be the reason for an event."""
        nogood = first
        while nogood < self.arena.size():
            self.learned -= self.arena[nogood + 1].view > CORE_LBD
            for place in range(nogood + HEADER, nogood + HEADER + 2):
                bucket = self.bucket_of(self.arena[place].view, self.arena[place].bound)
                kept = 0
                for index in range(self.watches[bucket].size()):
                    watch = self.watches[bucket][index]
                    if max(watch.nogood, ~watch.nogood) < first:
                        self.watches[bucket][kept] = watch
                        kept += 1
                self.watches[bucket].resize(kept)
            nogood += HEADER + self.arena[nogood].view
        self.arena.resize(first)
