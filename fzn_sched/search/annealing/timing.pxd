cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.annealing.calendar cimport *
from fzn_sched.search.annealing.layout cimport *
from fzn_sched.search.annealing.roster cimport *

cdef struct Weights:
    double excess
    double ends

@cython.final
cdef class Timing:
    cdef Layout layout
    cdef Roster roster
    cdef vector[Keyed] running
    cdef int last_marked
    cdef int last_hope
    cdef double setup_cost

    cdef bint update(self, Weights weights, double limit) noexcept nogil
    cdef bint settle(self, int first, int last) noexcept nogil
    cdef i64 after_waits(self, int job, int first) noexcept nogil
    cdef i64 batch_amount(self, int station, int first, int last) noexcept nogil
    cdef i64 on_station(self, Claim claim, int first, i64 ready) noexcept nogil
    cdef Placing placing(self, int job, i64 ready) noexcept nogil
    @cython.locals(hopeful=bint)
    cdef void record(self, int job, Placing placing, int last) noexcept nogil

cdef enum:
    TREND_STEPS = 12

cdef inline double measure(Totals totals, Weights weights) noexcept nogil:
    return totals.cost + weights.excess * totals.excess + weights.ends * totals.ends
