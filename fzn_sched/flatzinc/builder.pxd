cimport cython

from fzn_sched.flatzinc.scope cimport Scope

cdef bint _has_type(value, bint is_variable, str kind) except -1
cdef bint _surely_within(value, domain) except -1
cdef bint _is_unbounded(domain) except -1
@cython.locals(size=object, low=object, high=object)
cdef object _output(str name, value, annotation, line)

@cython.final
cdef class Builder:
    cdef readonly Scope scope
    cdef readonly list outputs
    cdef list variables, constraints
    cdef set declared_arrays
    cdef object solve, unlisted_elements

    cpdef declare(self, str name, bint is_variable, str kind, domain, value, line)
    cpdef declare_array(
        self, str name, tuple index_range, bint is_variable, str kind, domain, value, line
    )
    cdef check_new(self, str name, line)
    cdef count_unlisted(self, str name, length, line)
    cdef new_variable(self, str name, str kind, domain, line)
    cpdef equate(self, variable, value, line)
    @cython.locals(place=Py_ssize_t)
    cdef check_elements(self, str name, bint is_variable, str kind, domain, list elements, line)
    cdef check_value(self, str name, bint is_variable, str kind, domain, value, line)
    cpdef add_outputs(self, str name, list annotations, line)
    cpdef add_constraint(self, str name, list args, list annotations, line)
