% The scheduling language, with this solver's native constraints. docs/library.md is the reference.
include "portable/sched/sched_language.mzn";
include "fzn_sched_library.mzn";
