cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.local.graph cimport *

cdef struct Use:
    i64 amount
    int resource

cdef struct Moment:
    i64 time
    int next

@cython.final
cdef class SerialScheduler:
    cdef Graph forward
    cdef Graph backward
    cdef int count
    cdef int resources
    cdef vector[i64] duration
    cdef vector[int] first_use
    cdef vector[Use] uses
    cdef vector[i64] capacities
    cdef vector[Moment] moments
    cdef vector[i64] free
    cdef int moment_count
    cdef vector[int] moment_of
    cdef vector[i64] end
    cdef vector[Keyed] ranking
    cdef i64 work

    cdef i64 schedule(self, int* jobs, Graph graph, Graph mirror) noexcept nogil
    cdef void place(self, int job, Graph graph) noexcept nogil
    cdef bint fits(self, int job, int moment) noexcept nogil
    cdef int split(self, int moment, i64 time) noexcept nogil
    cdef void reverse_by_end(self, int* jobs) noexcept nogil
    cdef i64 justify(self, int* jobs) noexcept nogil
    cdef void sort_by_start(self, int* jobs) noexcept nogil
    cdef void sort_ranking(self) noexcept nogil
