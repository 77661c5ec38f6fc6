cimport cython

@cython.final
cdef class Scope:
    cdef readonly dict values
    cdef dict sets, atoms
    cdef public object fault

    cdef object note_fault(self, str cause, Py_ssize_t line)
    cpdef raise_noted_fault(self)
    cpdef resolve(self, str name, bint in_annotation, Py_ssize_t line)
    cpdef element(self, str name, index, Py_ssize_t line)
    cpdef atom(self, str name)
    cpdef call(self, str name, list args)
    cpdef integer(self, str literal, Py_ssize_t line)
    cdef object shared_set(self, tuple ranges)
    cpdef range_set(self, low, high)
    cpdef union_set(self, list ranges)
    @cython.locals(first=Py_ssize_t, place=Py_ssize_t)
    cpdef listed_set(self, list members)
