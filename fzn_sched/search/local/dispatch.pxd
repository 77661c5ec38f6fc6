cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.local.graph cimport *
from fzn_sched.search.local.shop cimport *

@cython.final
cdef class Dispatcher:
    cdef Shop shop
    cdef Random random
    cdef vector[Keyed] ranking
    cdef vector[int] rank
    cdef vector[int] waiting
    cdef vector[i64] free_from
    cdef vector[Keyed] heap
    cdef vector[vector[Keyed]] queues
    cdef int placed

    cdef void rank_jobs(self, int noise) noexcept nogil
    cdef i64 choose_option(self, int job) noexcept nogil
    cdef void enqueue(self, int job) noexcept nogil
    cdef void fill_order(self) noexcept nogil
    cdef void offer(self, int job, i64 time) noexcept nogil
    cdef void serve(self, int machine, i64 time) noexcept nogil
    cdef void place(self, int job, i64 start) noexcept nogil
