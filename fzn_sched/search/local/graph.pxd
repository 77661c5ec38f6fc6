cimport cython

from fzn_sched.engine.native cimport *

cdef struct Link:
    i64 lag
    int job

@cython.final
cdef class Graph:
    cdef int count
    cdef vector[int] first
    cdef vector[Link] links
    cdef vector[i64] release

cdef inline i64 long_ago() noexcept nogil:
    return -((<i64>1) << 60)

cdef inline i64 ready_time(Graph graph, int job, i64* ends) noexcept nogil:
    cdef i64 time = graph.release[job]
    cdef Link* links = graph.links.data()
    cdef int index
    for index in range(graph.first[job], graph.first[job + 1]):
        time = max(time, ends[links[index].job] + links[index].lag)
    return time
