cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *

cdef class Propagator:
    cdef Store store
    cdef int number

    cdef bint propagate(self) noexcept nogil
    cdef void explain(self, Lit fact, int hint, int position) noexcept nogil

cdef inline bint push(Propagator by, Lit fact, int hint) noexcept nogil:
    return holds(by.store, fact) or by.store.tighten(fact, by.number, hint)

cdef inline bint conclude(Propagator by, Lit fact) noexcept nogil:
    # Push for the reasons given with `because` since the last conclusion.
    return push(by, fact, by.store.keep_reason())

@cython.final
cdef class Explainer:
    cdef Store store
    cdef list owned
    cdef vector[void*] propagators

    cdef int adopt(self, Propagator propagator) except -1
    cdef void explain(self, int index, i64 bound) noexcept nogil
    cdef void explain_failure(self) noexcept nogil
    cdef void ask(self, Lit fact, int cause, int hint, int position) noexcept nogil
