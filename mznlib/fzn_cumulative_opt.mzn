include "fzn_sched_optional.mzn";

% The demands of the present tasks running at any time add up to at most the capacity.
% No duration or demand is negative, not even an absent task's, nor is the capacity unless
% there are no tasks.
predicate fzn_sched_cumulative_opt(
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: demand,
  var int: capacity
);

predicate fzn_cumulative_opt(
  array [int] of var opt int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) = fzn_sched_cumulative_opt(
  fzn_sched_presences(start), fzn_sched_values(start), duration, resource, capacity
);
