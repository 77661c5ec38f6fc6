% The demands of the tasks running at any time add up to at most the capacity.
% No duration or demand is negative, nor is the capacity unless there are no tasks.
predicate fzn_sched_cumulative(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: demand,
  var int: capacity
);

predicate fzn_cumulative(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) = fzn_sched_cumulative(start, duration, resource, capacity);
