cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.propagator cimport *

cdef enum:
    INFERENCE = 0
    LEARNED = 1

cdef struct Record:
    int kind
    int cause
    int end
    Lit conclusion

@cython.final
cdef class Audit:
    cdef Store store
    cdef Explainer explainer
    cdef vector[Record] records
    cdef vector[Lit] premises
    cdef vector[i64] bounds_then
    cdef Random random

    cdef void record_events(self, int start) noexcept nogil
    cdef void record_failure(self) noexcept nogil
    cdef void record_learned(self, vector[Lit]& nogood) noexcept nogil
    cdef void record(self, int kind, int cause, Lit conclusion, int position) noexcept nogil
