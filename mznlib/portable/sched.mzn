% The scheduling language for any solver: give MiniZinc this folder with -I.
include "sched/sched_language.mzn";
include "sched/sched_plain_intervals.mzn";
include "sched/sched_plain_sequences.mzn";
include "sched/sched_plain_cumuls.mzn";
include "sched/sched_plain_states.mzn";
