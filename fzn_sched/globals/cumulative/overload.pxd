cimport cython

from fzn_sched.engine.native cimport *
from fzn_sched.engine.store cimport *
from fzn_sched.engine.propagator cimport *
from fzn_sched.globals.tasks cimport *
from fzn_sched.globals.cumulative.load cimport *
from fzn_sched.globals.trees cimport *
from fzn_sched.globals.cumulative.energy cimport EnergyRule

@cython.final
cdef class EnergyOverload(EnergyRule):
    cdef ThetaLambdaTree tree
