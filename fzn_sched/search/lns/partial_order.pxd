cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.scope cimport Scope

cdef struct Member:
    Affine start
    Affine duration
    Affine end
    Affine demand
    Lit presence
    int activity

cdef struct Lane:
    i64 width
    i64 free_from
    int member

@cython.final
cdef class PartialOrder:
    cdef Scope scope
    cdef vector[Member] tasks
    cdef vector[vector[Member]] resources
    cdef vector[Affine] capacities
    cdef vector[vector[Lit]] orders
    cdef vector[i64] values
    cdef vector[char] relaxed
    cdef vector[Keyed] kept
    cdef vector[Lane] lanes

    cdef i64 value(self, Affine term) noexcept nogil
    cdef bint is_true(self, Lit literal) noexcept nogil
    cdef void fix(self, Affine term) noexcept nogil
    cdef void keep_modes(self) noexcept nogil
    cdef void list_kept(self, int resource) noexcept nogil
    cdef void keep_order_literals(self, int resource) noexcept nogil
    cdef void keep_chains(self, int resource) noexcept nogil
    cdef int latest_free_lane(self, i64 time) noexcept nogil

cdef Member as_member(task, demand, int activity)
