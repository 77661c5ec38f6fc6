"""Keeping the order of some tasks, and not their times."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython

from fzn_sched.model.constraints import Cumulative, Disjunctive, Task
from fzn_sched.model.model import Model
from fzn_sched.model.terms import Term, constant

if not cython.compiled:
    from fzn_sched.engine.native import (
        Affine,
        Keyed,
        Lane,
        Lit,
        Member,
        as_affine,
        as_lit,
        keyed,
        negated,
        no_less,
        no_more,
        sort_keyed,
        vector,
    )
    from fzn_sched.engine.scope import Scope


def as_member(task: Task, demand: Term, activity: int) -> Member:
    start, duration, end, presence = task
    return Member(
        as_affine(start),
        as_affine(duration),
        as_affine(end),
        as_affine(demand),
        as_lit(presence),
        activity,
    )


class PartialOrder:
    """Turns a solution into a partial-order schedule of the activities that are not relaxed.

    They keep their presence, durations and demands. On each resource, every unit of capacity passes
    along a chain of them, so any timing that respects the chains fits (Policella, Cesta, Oddi and
    Smith, AI Communications 2007; Godard, Laborie and Nuijten, ICAPS 2005).
    """

    scope: Scope
    tasks: vector[Member]
    resources: vector[vector[Member]]
    capacities: vector[Affine]
    orders: vector[vector[Lit]]
    values: vector[int]
    relaxed: vector[bool]
    kept: vector[Keyed]
    lanes: vector[Lane]

    def __init__(self, model: Model, scope: Scope) -> None:
        self.scope = scope
        self.values.resize(len(model.variables))
        self.relaxed.resize(len(model.activities))
        activity_of = {}
        for number, activity in enumerate(model.activities):
            for task in activity.tasks:
                activity_of[task] = number
                self.tasks.push_back(as_member(task, constant(0), number))
        resources = [c for c in model.constraints if isinstance(c, (Disjunctive, Cumulative))]
        self.resources.resize(len(resources))
        self.orders.resize(len(resources))
        for index, resource in enumerate(resources):
            if isinstance(resource, Cumulative):
                demands, capacity = resource.demands, resource.capacity
            else:
                demands, capacity = (constant(1),) * len(resource.tasks), constant(1)
                for literal in resource.orders:
                    self.orders[index].push_back(as_lit(literal))
            self.capacities.push_back(as_affine(capacity))
            for task, demand in zip(resource.tasks, demands, strict=True):
                self.resources[index].push_back(as_member(task, demand, activity_of[task]))

    def load(self, values: Sequence[int]) -> None:
        for variable, value in enumerate(values):
            self.values[variable] = value

    def keep_all_but(self, relaxed: Iterable[int]) -> None:
        self.relaxed.assign(self.relaxed.size(), False)
        for activity in relaxed:
            self.relaxed[activity] = True
        with cython.nogil:
            self.keep_modes()
            for resource in range(self.resources.size()):
                self.list_kept(resource)
                if self.orders[resource].empty():
                    self.keep_chains(resource)
                else:
                    self.keep_order_literals(resource)

    def value(self, term: Affine) -> int:
        value = self.values[term.view >> 1]
        return term.offset - value if term.view & 1 else term.offset + value

    def is_true(self, literal: Lit) -> bool:
        return self.value(Affine(literal.view, 0)) <= literal.bound

    def fix(self, term: Affine) -> None:
        self.scope.impose(no_more(term, self.value(term)))
        self.scope.impose(no_less(term, self.value(term)))

    def keep_modes(self) -> None:
        for index in range(self.tasks.size()):
            task = self.tasks[index]
            if not self.relaxed[task.activity]:
                present = self.is_true(task.presence)
                self.scope.impose(task.presence if present else negated(task.presence))

    def list_kept(self, resource: int) -> None:
        """List by start the kept tasks that use the resource, and fix how much and how long."""
        self.kept.clear()
        for index in range(self.resources[resource].size()):
            member = self.resources[resource][index]
            if not self.relaxed[member.activity] and self.is_true(member.presence):
                self.fix(member.duration)
                self.fix(member.demand)
                if self.value(member.duration) > 0 and self.value(member.demand) > 0:
                    self.kept.push_back(keyed(self.value(member.start), index))
        sort_keyed(self.kept)

    def keep_order_literals(self, resource: int) -> None:
        count = self.resources[resource].size()
        for later in range(self.kept.size()):
            for earlier in range(later):
                place = self.kept[earlier].item * count + self.kept[later].item
                self.scope.impose(self.orders[resource][place])

    def keep_chains(self, resource: int) -> None:
        """A lane is some units of capacity with the task that last used them."""
        members = self.resources[resource].data()
        unused = self.value(self.capacities[resource])
        self.lanes.clear()
        for place in range(self.kept.size()):
            start, index = self.kept[place].key, self.kept[place].item
            demand = self.value(members[index].demand)
            needed = max(0, demand - unused)
            unused -= demand - needed
            while needed > 0:
                lane = self.latest_free_lane(start)
                self.scope.impose_order(members[self.lanes[lane].member].end, members[index].start)
                taken = min(needed, self.lanes[lane].width)
                needed -= taken
                self.lanes[lane].width -= taken
                if self.lanes[lane].width == 0:
                    self.lanes[lane] = self.lanes.back()
                    self.lanes.pop_back()
            self.lanes.push_back(Lane(demand, self.value(members[index].end), index))

    def latest_free_lane(self, time: int) -> int:
        best = -1
        for lane in range(self.lanes.size()):
            free_from = self.lanes[lane].free_from
            if free_from <= time and (best < 0 or free_from > self.lanes[best].free_from):
                best = lane
        return best
