"""Which propagator runs next."""

from __future__ import annotations

import cython

if not cython.compiled:
    from fzn_sched.engine.native import MAX_PAUSE, QUEUES, Entry, Queue, vector

# The queues, in the order they are emptied.
CHEAP, NORMAL, COSTLY, LAST = range(4)


class Agenda:
    """First-in first-out queues by cost, with back-off for the rules that only add pruning.

    After each run, such a redundant rule sits out one more turn than the last time. Whenever it
    helps to explain a conflict, its pause is halved. While `hurried` is set none of them runs, and
    while `thorough` is set all do.

    While `paused`, only the cheap queue runs. The rules so held back are `owed`: they may have
    missed events of earlier levels, so each backtrack wakes them again, until `settle_debts`.
    """

    hurried: bool
    thorough: bool
    paused: bool
    owed: vector[int]
    entries: vector[Entry]
    queues: vector[Queue]
    subscribers: vector[vector[int]]

    def __init__(self, views: int) -> None:
        self.subscribers.resize(views)
        self.queues.assign(QUEUES, Queue(-1, -1))

    def enrol(self, number: int, queue: int, redundant: bool) -> None:
        self.entries.resize(number + 1)
        self.entries[number] = Entry(queue, -1, 0, 0, 0, False, redundant, False)
        self.schedule(number)

    def subscribe(self, number: int, view: int) -> None:
        if self.subscribers[view].empty() or self.subscribers[view].back() != number:
            self.subscribers[view].push_back(number)
            self.entries[number].cost += 2

    def schedule(self, number: int) -> None:
        self.entries[number].waiting = True
        self.entries[number].next = -1
        queue = self.entries[number].queue
        if self.queues[queue].first < 0:
            self.queues[queue].first = number
        else:
            self.entries[self.queues[queue].last].next = number
        self.queues[queue].last = number

    def wake(self, view: int) -> None:
        numbers = self.subscribers[view].data()
        for index in range(self.subscribers[view].size()):
            if not self.entries[numbers[index]].waiting:
                self.schedule(numbers[index])

    def take(self, at_root: bool) -> int:
        """The next propagator to run, or -1. Nobody sits out at the root."""
        for queue in range(1 if self.paused else QUEUES):
            while self.queues[queue].first >= 0:
                number = self.queues[queue].first
                entry = self.entries.data() + number
                self.queues[queue].first = entry[0].next
                entry[0].waiting = False
                if at_root or self.thorough or not entry[0].redundant:
                    return number
                if self.hurried:
                    continue
                if entry[0].skips == 0:
                    entry[0].skips = entry[0].pause >> 2
                    entry[0].pause = min(entry[0].pause + 1, 4 * MAX_PAUSE)
                    return number
                entry[0].skips -= 1
        return -1

    def resume(self) -> None:
        for queue in range(QUEUES if self.paused else 0):
            number = self.queues[queue].first
            while number >= 0:
                if not self.entries[number].owed and not self.entries[number].redundant:
                    self.entries[number].owed = True
                    self.owed.push_back(number)
                number = self.entries[number].next
        self.paused = False

    def settle_debts(self) -> None:
        """For when the engine is back on a level that was propagated in full."""
        while not self.owed.empty():
            self.entries[self.owed.back()].owed = False
            self.owed.pop_back()
        self.clear()

    def clear(self) -> None:
        self.resume()
        for queue in range(QUEUES):
            number = self.queues[queue].first
            while number >= 0:
                self.entries[number].waiting = False
                number = self.entries[number].next
            self.queues[queue].first = -1
        for index in range(self.owed.size()):
            self.schedule(self.owed[index])

    def credit(self, number: int) -> None:
        if number < self.entries.size():
            self.entries[number].pause >>= 1
