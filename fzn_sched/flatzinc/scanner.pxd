cimport cython

from fzn_sched.flatzinc.builder cimport Builder
from fzn_sched.flatzinc.cursor cimport Cursor
from fzn_sched.flatzinc.scope cimport Scope

cdef frozenset KEYWORDS
cdef int IN_SET, SINGLE, EXPRESSION, IN_ANNOTATION, LONG_RUN_BYTES, DEEPEST, LONGEST_KEYWORD

@cython.final
cdef class Scanner(Cursor):
    cdef Builder builder
    cdef Scope scope
    cdef readonly list sound_runs

    cdef item(self, line)
    cdef constraint(self, line)
    cdef solve(self, line)
    cdef predicate(self)
    cdef parameter(self)
    @cython.locals(is_variable=bint)
    cdef declaration(self, line)
    cdef tuple index_range(self)
    cdef tuple element_type(self)
    cdef tuple plain_type(self)
    cdef list annotations(self, bint on_constraint)
    cdef bint skip_defines_var(self) except -1
    cdef list entries(self, int closer, int place, int depth)
    cdef value(self, int place, int depth)
    cdef named_value(self, int initial, int place, int depth)
    cdef listed_set(self)
    cdef range_from(self, low)
    cdef number(self)
    cdef integer(self)
    cdef str name(self)
    cdef expect(self, int byte)
    cdef expect_twice(self, int byte)
    cdef expect_word(self, str word)
