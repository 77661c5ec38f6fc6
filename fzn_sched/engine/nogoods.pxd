cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.propagator cimport *

cdef enum:
    HEADER = 2
    PERMANENT = 0
    DOOMED = -1
    CORE_LBD = 2
    MIDDLE_LBD = 6
    LITERALS_PER_BUCKET = 16
    MAX_BUCKETS = 1024

cdef packed struct Watch:
    i64 threshold
    Lit blocker
    int nogood

cdef struct Buckets:
    i64 low
    i64 high
    int first
    int shift

@cython.final
cdef class Nogoods(Propagator):
    cdef vector[Lit] arena
    cdef vector[Lit] spare
    cdef vector[Buckets] buckets
    cdef vector[vector[Watch]] watches
    cdef vector[Keyed] candidates
    cdef vector[int] uses
    cdef i64 clock
    cdef i64 learned

    cdef int add(self, vector[Lit]& literals, int lbd) noexcept nogil
    cdef int bucket_of(self, int view, i64 bound) noexcept nogil
    cdef void watch(self, Lit watched, Lit blocker, int reference) noexcept nogil
    cdef void watch_first_two(self, int nogood) noexcept nogil
    cdef bint on_event(self, int index) noexcept nogil
    @cython.locals(consistent=bint)
    cdef bint visit(self, int bucket, int view, i64 bound, i64 old) noexcept nogil
    cdef int find_unheld(self, int nogood) noexcept nogil
    cdef void mark_used(self, int nogood) noexcept nogil
    cdef void reduce(self) noexcept nogil
    cdef void choose_victims(self) noexcept nogil
    cdef bint is_spent(self, int nogood) noexcept nogil
    cdef int reason_of(self, int index) noexcept nogil
    cdef void compact(self) noexcept nogil
    cdef void rebuild_watches(self) noexcept nogil
    cdef void drop_from(self, int first) noexcept nogil
