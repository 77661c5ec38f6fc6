cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.propagator cimport *
from fzn_sched.globals.tasks cimport *
from fzn_sched.globals.trees cimport *
from fzn_sched.globals.disjunctive.rule cimport DisjunctiveRule

@cython.final
cdef class DetectablePrecedences(DisjunctiveRule):
    cdef vector[Lit] orders

    cdef Lit order(self, int first, int second) noexcept nogil
