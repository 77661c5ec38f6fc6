cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.propagator cimport *
from fzn_sched.globals.tasks cimport *
from fzn_sched.globals.trees cimport *
from fzn_sched.globals.disjunctive.rule cimport DisjunctiveRule
from fzn_sched.globals.functions.curve cimport *
from fzn_sched.globals.functions.above cimport because_after

@cython.final
cdef class CalendarOverload(DisjunctiveRule):
    cdef vector[i64] rates
    cdef Curve work
    cdef Curve minus_work

    cdef i64 gather_work(self, int optional, i64 start, i64 end, int position) noexcept nogil
