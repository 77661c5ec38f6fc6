include "fzn_sched_optional.mzn";

% No two present tasks overlap, and no duration is negative, not even an absent task's.
% A task of duration 0 may touch another task but not lie inside it.
predicate fzn_sched_disjunctive_strict_opt(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration
);

predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration
) = fzn_sched_disjunctive_strict_opt(fzn_sched_presences(start), fzn_sched_values(start), duration);
