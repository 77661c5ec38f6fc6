cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.local.graph cimport *
from fzn_sched.search.local.serial cimport SerialScheduler

cdef struct Fitness:
    i64 makespan
    i64 fingerprint

@cython.final
cdef class Evolution:
    cdef SerialScheduler scheduler
    cdef Random random
    cdef int count
    cdef int size
    cdef vector[vector[int]] lists
    cdef vector[Fitness] scores
    cdef vector[int] child
    cdef vector[int] place
    cdef vector[char] taken
    cdef vector[Keyed] ranking
    cdef i64 best
    cdef vector[i64] best_start
    cdef i64 idle

    cdef void generation(self) noexcept nogil
    cdef void sample(self) noexcept nogil
    cdef int tournament(self) noexcept nogil
    cdef void cross(self, int mother, int father) noexcept nogil
    cdef void mutate(self) noexcept nogil
    cdef void admit(self) noexcept nogil

cdef enum:
    FIRST_SIZE = 40
    MUTATIONS = 2
    # Children in a row, for each member, that may fail to raise the worst one.
    PATIENCE = 30
    MAX_LISTED_JOBS = 1000000
