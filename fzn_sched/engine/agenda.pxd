cimport cython

from fzn_sched.engine.native cimport *

cdef enum:
    QUEUES = 4
    MAX_PAUSE = 255

cdef struct Entry:
    int queue
    int next
    int pause
    int skips
    int cost
    bint waiting
    bint redundant
    bint owed

cdef struct Queue:
    int first
    int last

@cython.final
cdef class Agenda:
    cdef public bint hurried
    cdef public bint thorough
    cdef bint paused
    cdef vector[int] owed
    cdef vector[Entry] entries
    cdef vector[Queue] queues
    cdef vector[vector[int]] subscribers

    cdef void enrol(self, int number, int queue, bint redundant) noexcept nogil
    cdef void subscribe(self, int number, int view) noexcept nogil
    cdef void schedule(self, int number) noexcept nogil
    cdef void wake(self, int view) noexcept nogil
    cdef int take(self, bint at_root) noexcept nogil
    cdef void resume(self) noexcept nogil
    cdef void settle_debts(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void credit(self, int number) noexcept nogil
