cimport cython

from fzn_sched.engine.native cimport *

cdef struct Site:
    i64 capacity
    i64 widest
    int side
    int first_cell
    bint single

cdef struct Claim:
    i64 amount
    int station
    int kind

cdef struct Way:
    i64 least
    i64 most
    i64 release
    i64 latest
    i64 deadline
    i64 mask
    double price
    int first_claim
    int last_claim
    int calendar
    int family
    bint stretches
    bint present

cdef struct Wait:
    i64 lag
    int job
    int their_way
    int own_way
    bint from_end
    bint to_end

cdef struct Toll:
    i64 since
    double jump
    double slope
    bint at_end

cdef struct Sheet:
    int first_way
    int first_wait
    int first_follower
    int first_toll
    int next_of_clan
    bint is_task

@cython.final
cdef class Layout:
    cdef int count
    cdef bint has_batches
    cdef vector[Site] sites
    cdef vector[i64] gaps
    cdef vector[double] costs
    cdef vector[Sheet] sheets
    cdef vector[Way] ways
    cdef vector[Claim] claims
    cdef vector[Wait] waits
    cdef vector[int] followers
    cdef vector[Toll] tolls
    cdef list owned
    cdef vector[void*] calendars

cdef enum:
    MASK_BITS = 64

cdef inline i64 bit_of(int station) noexcept nogil:
    return <i64>(1ULL << (station & (MASK_BITS - 1)))

cdef inline int claim_on(Layout layout, int way, int station) noexcept nogil:
    cdef int claim
    for claim in range(layout.ways[way].first_claim, layout.ways[way].last_claim):
        if layout.claims[claim].station == station:
            return claim
    return -1
