% Everything that a model may use. Names that begin with fzn_sched_ are not for models.
include "sched_optional.mzn";
include "sched_arrays.mzn";
include "sched_checks.mzn";
include "sched_records.mzn";
include "sched_functions.mzn";
include "sched_intervals.mzn";
include "sched_precedences.mzn";
include "sched_relations.mzn";
include "sched_groups.mzn";
include "sched_sequences.mzn";
include "sched_neighbours.mzn";
include "sched_cumuls.mzn";
include "sched_states.mzn";
include "sched_search.mzn";
include "sched_unreified.mzn";
