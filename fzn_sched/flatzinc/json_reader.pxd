cimport cython

from fzn_sched.flatzinc.builder cimport Builder
from fzn_sched.flatzinc.json_scanner cimport JsonScanner
from fzn_sched.flatzinc.scope cimport Scope

@cython.final
cdef class JsonReader:
    cdef Builder builder
    cdef Scope scope
    cdef JsonScanner scanner
    cdef Py_ssize_t line

    cdef section(self, str key)
    cdef dict entry(self, str what, int depth)
    cdef field(self, dict entry, str key, shape)
    cdef variables(self)
    cdef variable(self, str name, dict entry)
    cdef constraint(self, dict entry)
    cdef output(self, name)
    cdef solve(self, dict entry)
    cdef list annotations(self, dict entry)
    cdef call(self, dict entry)
    @cython.locals(place=Py_ssize_t)
    cdef list values(self, list raw, bint in_annotation, int array_depth)
    cdef value(self, raw, bint in_annotation, int array_depth)
    cdef set_value(self, list pairs)
