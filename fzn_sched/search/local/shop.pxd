cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.search.local.graph cimport *

cdef struct Option:
    i64 duration
    int machine
    int row
    int column

@cython.final
cdef class Shop:
    cdef Graph forward
    cdef Graph backward
    cdef int count
    cdef vector[int] first_option
    cdef vector[Option] options
    cdef vector[int] finals
    cdef bint has_setups
    cdef vector[i64] gaps

    cdef vector[int] option
    cdef vector[i64] duration
    cdef vector[int] before
    cdef vector[int] after
    cdef vector[int] first_on
    cdef vector[int] order
    cdef vector[int] place
    cdef vector[i64] ready
    cdef vector[i64] end
    cdef vector[i64] tail
    cdef vector[i64] rest
    cdef readonly i64 makespan
    cdef readonly i64 work
    cdef vector[char] marked
    cdef vector[int] shifted

    cdef void rebuild(self) noexcept nogil
    cdef void retime(self, int first, int last) noexcept nogil
    cdef void link(self, int job, int option, int previous) noexcept nogil
    cdef void unlink(self, int job) noexcept nogil
    @cython.locals(acyclic=bint)
    cdef bint move(self, int job, int option, int previous) noexcept nogil
    @cython.locals(drawn=bint, acyclic=bint)
    cdef bint reorder(self, int job, int obstacle, int step) noexcept nogil
    cdef bint waits_for_marked(self, Graph graph, int job) noexcept nogil

cdef inline i64 changeover(Shop shop, int first, int second) noexcept nogil:
    # The setup between two options of one machine.
    if not shop.has_setups:
        return 0
    return shop.gaps[shop.options[first].row + shop.options[second].column]

cdef inline i64 free_after(Shop shop, int job, int option) noexcept nogil:
    # When the option could start, if it came just after the job.
    return shop.end[job] + changeover(shop, shop.option[job], option)

cdef inline i64 rest_before(Shop shop, int option, int job) noexcept nogil:
    return changeover(shop, option, shop.option[job]) + shop.rest[job]

cdef inline bint may_reach(Shop shop, int first, int second) noexcept nogil:
    # False only if no path leads from one job to the other, as long as no lag is negative.
    return first == second or (
        shop.place[first] < shop.place[second]
        and shop.end[first] <= shop.end[second] - shop.duration[second]
        and shop.rest[first] - shop.duration[first] >= shop.rest[second]
    )
