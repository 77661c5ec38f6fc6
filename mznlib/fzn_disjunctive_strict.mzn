% No two tasks overlap, and no duration is negative.
% A task of duration 0 may touch another task but not lie inside it.
predicate fzn_sched_disjunctive_strict(
  array [int] of var int: start,
  array [int] of var int: duration
);

predicate fzn_disjunctive_strict(
  array [int] of var int: start,
  array [int] of var int: duration
) = fzn_sched_disjunctive_strict(start, duration);
