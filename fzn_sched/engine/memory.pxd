cdef extern from "<new>" namespace "std" nogil:
    void set_new_handler(void (*handler)() noexcept nogil)

cdef void allocation_failed() noexcept nogil
