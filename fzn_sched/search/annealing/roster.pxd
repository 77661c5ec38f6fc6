cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.annealing.layout cimport *

cdef struct Slot:
    i64 start
    i64 end
    i64 excess
    i64 batch
    double cost
    int way

cdef struct Saved:
    Slot slot
    int job

cdef struct Totals:
    double cost
    double excess
    double ends

@cython.final
cdef class Roster:
    cdef Layout layout
    cdef vector[int] order
    cdef vector[int] place
    cdef vector[i64] masks
    cdef vector[Slot] slots
    cdef Totals totals
    cdef vector[i64] longest
    cdef i64 work

    cdef vector[char] states
    cdef vector[Saved] journal
    cdef vector[int] kept_order
    cdef Totals kept_totals
    cdef int low
    cdef int high
    cdef vector[int] dragged

    cdef void widen(self, int place) noexcept nogil
    cdef void load(self) noexcept nogil
    cdef int mark_behind(self, int job, int place, i64 until) noexcept nogil
    cdef void disturb(self, int job) noexcept nogil
    cdef void mark_seam(self, int place) noexcept nogil
    cdef void set_way(self, int job, int way) noexcept nogil
    cdef void set_batch(self, int job, i64 batch) noexcept nogil
    cdef void relocate(self, vector[int]& block, int target, int step) noexcept nogil
    cdef void drag_along(self, int job, int step, int target) noexcept nogil
    cdef bint joins(self, int place) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void end_move(self) noexcept nogil

cdef enum:
    CLEAN = 0
    STALE = 1
    MOVED = 2
    DRAGGED = 4

cdef inline void put(Roster roster, int job, int place) noexcept nogil:
    roster.order[place] = job
    roster.place[job] = place
    roster.masks[place] = roster.layout.ways[roster.slots[job].way].mask

cdef inline void mark(Roster roster, int job, int state) noexcept nogil:
    if roster.states[job] & (STALE | MOVED) == CLEAN:
        roster.journal.push_back(Saved(roster.slots[job], job))
    roster.states[job] |= state

cdef inline int neighbour(Roster roster, int place, int station, int step) noexcept nogil:
    # The nearest place in that direction whose job uses the station, or -1.
    cdef i64 bit = bit_of(station)
    cdef i64* masks = roster.masks.data()
    cdef int end = roster.layout.count if step > 0 else -1
    cdef int origin = place
    place += step
    while place != end:
        if masks[place] & bit and (
            roster.layout.sites.size() <= MASK_BITS
            or claim_on(roster.layout, roster.slots[roster.order[place]].way, station) >= 0
        ):
            break
        place += step
    roster.work += step * (place - origin) >> 4
    return -1 if place == end else place
