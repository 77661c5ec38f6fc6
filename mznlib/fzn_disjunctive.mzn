% No two tasks overlap, and no duration is negative.
% A task of duration 0 may stand anywhere.
predicate fzn_sched_disjunctive(
  array [int] of var int: start,
  array [int] of var int: duration
);

predicate fzn_disjunctive(
  array [int] of var int: start,
  array [int] of var int: duration
) = fzn_sched_disjunctive(start, duration);
