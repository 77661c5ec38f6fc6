cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.engine cimport Engine
from fzn_sched.engine.temporal cimport Edge

@cython.final
cdef class Scope:
    cdef Engine engine
    cdef int first_nogood
    cdef int first_edge

    cdef void impose(self, Lit fact) noexcept nogil
    cdef void impose_order(self, Affine before, Affine after) noexcept nogil
