% The helpers that turn optional starts into FlatZinc are shared with the portable library.
include "portable/sched/sched_optional.mzn";
