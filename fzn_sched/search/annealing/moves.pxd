cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.annealing.layout cimport *
from fzn_sched.search.annealing.roster cimport *

@cython.final
cdef class Moves:
    cdef Layout layout
    cdef Roster roster
    cdef Random random
    cdef i64 batches
    cdef int reach
    cdef vector[int] block
    cdef vector[int] other_block

    cdef void make(self, int kind, int reach) noexcept nogil
    cdef int below(self, int limit) noexcept nogil
    cdef int distance(self) noexcept nogil
    cdef int any_way(self, int job) noexcept nogil
    cdef int any_station(self, int way) noexcept nogil
    cdef int kind_on(self, int job, int station) noexcept nogil
    cdef int along(self, int place, int station, int steps) noexcept nogil
    cdef int alike(self, int job, int way, int station) noexcept nogil
    cdef void move_to_station(self, int job, int station) noexcept nogil
    @cython.locals(toggled=bint)
    cdef void change_way(self, int job, int way) noexcept nogil
    @cython.locals(by_kind=bint)
    cdef void gather(self, vector[int]& block, int job, int station) noexcept nogil
    cdef int edge(self, int place, int step) noexcept nogil
    cdef void send(self, vector[int]& block, int station, int target, int step) noexcept nogil
    cdef void shift(self, int station) noexcept nogil
    cdef void join(self, int job, int way, int station) noexcept nogil
    cdef void exchange(self, int job, int other) noexcept nogil
    cdef void exchange_chains(self, int job, int other) noexcept nogil
    cdef void exchange_blocks(self, int job, int other, int station) noexcept nogil
    cdef void shift_chain(self, int job, int target) noexcept nogil
    cdef int link(self, int job, int step) noexcept nogil

cdef enum:
    CHANGE_WAY = 0
    SHIFT = 1
    SHIFT_BLOCK = 2
    SHIFT_CHAIN = 3
    JOIN = 4
    EXCHANGE = 5
    EXCHANGE_CHAINS = 6
    EXCHANGE_BLOCKS = 7
    KINDS_OF_MOVE = 8
    LONGEST_CHAIN = 30
    LONGEST_BLOCK = 12
