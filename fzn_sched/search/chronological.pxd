cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.search.brancher cimport Brancher, is_open, no_choice
from fzn_sched.globals.tasks cimport Interval

@cython.final
cdef class Chronological(Brancher):
    cdef vector[Interval] intervals
    cdef vector[char] elastic
    cdef vector[char] settled
    cdef vector[i64] delays
    cdef vector[Keyed] heap
    cdef bint stale

    cdef bint is_done(self, int task) noexcept nogil
    cdef i64 urgency(self, int task) noexcept nogil
    cdef void refill(self) noexcept nogil
