cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.local.graph cimport *
from fzn_sched.search.local.shop cimport *

cdef enum:
    TABU_SLOTS = 65536
    # Each run draws its own tenure for orders, since the best one differs between shops.
    LEAST_TENURE = 6
    TENURE_CHOICES = 10
    MACHINE_TENURE = 6
    KIND_REACH = 16

cdef struct Move:
    i64 estimate
    i64 growth
    int job
    int option
    int previous
    int first
    int last

@cython.final
cdef class TabuSearch:
    cdef Shop shop
    cdef Random random
    cdef int tenure
    cdef vector[i64] forbidden_until
    cdef vector[int] path
    cdef vector[int] stretch
    cdef vector[i64] starts
    cdef i64 iteration
    cdef i64 improved_at
    cdef Move chosen
    cdef Move fallback
    cdef int ties
    cdef int forbidden_moves
    cdef readonly i64 best
    cdef vector[int] best_order
    cdef vector[int] best_option
    cdef vector[i64] best_start

    cdef void note_best(self) noexcept nogil
    cdef bint iterate(self) noexcept nogil
    cdef void find_critical_path(self) noexcept nogil
    cdef void try_block(self, int first, int last) noexcept nogil
    cdef void try_inside(self, int source, int stop, int step) noexcept nogil
    @cython.locals(forbidden=bint)
    cdef void try_shift(self, int source, int target) noexcept nogil
    cdef void try_machine(self, int job, int option) noexcept nogil
    cdef bint may_follow(self, int job, int other) noexcept nogil
    cdef bint may_precede(self, int job, int other) noexcept nogil
    cdef void consider(self, Move move, bint forbidden) noexcept nogil
    cdef void forbid_return(self, Move move) noexcept nogil

cdef inline int slot(int first, int second) noexcept nogil:
    return ((<unsigned int>first * 0x9E3779B1U + <unsigned int>second) * 0x85EBCA6BU) >> 16
