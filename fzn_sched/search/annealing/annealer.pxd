cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.annealing.layout cimport *
from fzn_sched.search.annealing.moves cimport *
from fzn_sched.search.annealing.roster cimport *
from fzn_sched.search.annealing.timing cimport *

cdef extern from "<cmath>" namespace "std" nogil:
    double natural_log "std::log"(double)

@cython.final
cdef class Annealer:
    cdef Layout layout
    cdef Roster roster
    cdef Timing timing
    cdef Moves moves
    cdef double temperature
    cdef Weights weights
    cdef Weights judging
    cdef Totals best
    cdef vector[int] best_order
    cdef vector[Slot] best_slots
    cdef vector[Keyed] ranking
    cdef vector[i64] keys
    cdef vector[double] merits
    cdef vector[double] efforts
    cdef vector[int] wheel
    cdef i64 next_sort
    cdef i64 tries
    cdef i64 climbs
    cdef i64 late_tries
    cdef i64 fair_tries

    cdef void try_move(self) noexcept nogil
    @cython.locals(accepted=bint)
    cdef double judge_move(self) noexcept nogil
    cdef void retime(self) noexcept nogil
    cdef void sort_by_start(self) noexcept nogil
    cdef void name_batches(self) noexcept nogil
    cdef void note_best(self) noexcept nogil
    cdef void fill_wheel(self) noexcept nogil

cdef enum:
    MOVE_WORK = 8
    SORT_EVERY = 2000
    WHEEL = 256
    REACHES = 4
