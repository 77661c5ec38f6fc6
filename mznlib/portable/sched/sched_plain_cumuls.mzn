% Decompositions of the constraints on cumul functions. They look only where the level can change.
include "cumulative.mzn";

function var int: fzn_sched_level(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height, var int: time
) :: promise_total =
  sum (k in index_set(shape)) (
    height[k] * bool2int(
      present[k]
      /\ if shape[k] < 4 then start[k] + (shape[k] = 2) * duration[k] <= time endif
      /\ if shape[k] = 0 then time < start[k] + duration[k] endif
    )
  );

function array [int] of var int: fzn_sched_change_times(
  array [int] of int: shape, array [int] of var int: start, array [int] of var int: duration
) :: promise_total =
  [start[k] | k in index_set(shape) where shape[k] in {0, 1, 3}]
  ++ [start[k] + duration[k] | k in index_set(shape) where shape[k] in {0, 2}];

predicate fzn_sched_cumul_range(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  var int: low, var int: high
) =
  let {
    var int: base = sum (k in index_set(shape) where shape[k] = 4) (height[k] * present[k]);
    array [int] of int: pulses = [k | k in index_set(shape) where shape[k] = 0];
    % The standard `cumulative` needs bounds.
    bool: is_renewable = forall (one in start ++ duration ++ height ++ [high]) (has_bounds(one))
      /\ forall (k in index_set(shape)) (shape[k] = 4 \/ (shape[k] = 0 /\ lb(height[k]) >= 0));
  } in
  fzn_sched_lengths(duration)
  /\ 0 <= base /\ low <= base /\ base <= high
  /\ if is_renewable then
    if length(pulses) > 0 /\ lb(high) < ub(base) + sum (k in pulses) (ub(height[k])) then
      cumulative(
        [start[k] | k in pulses], [duration[k] | k in pulses],
        [height[k] * bool2int(present[k] /\ duration[k] > 0) | k in pulses], high - base
      )
    endif
  else
    forall (time in fzn_sched_change_times(shape, start, duration)) (
      let { var int: level = fzn_sched_level(shape, present, start, duration, height, time) } in
      0 <= level /\ low <= level /\ level <= high
    )
  endif;

predicate fzn_sched_cumul_windows(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  array [int] of var bool: window_present, array [int] of var int: window_start,
  array [int] of var int: window_duration, array [int] of var int: low, array [int] of var int: high
) =
  fzn_sched_lengths(window_duration)
  /\ fzn_sched_cumul_range(
    shape, present, start, duration, height, 0, fzn_sched_ceiling(height)
  )
  /\ forall (
    w in index_set(low), time in [window_start[w]] ++ fzn_sched_change_times(shape, start, duration)
  ) (
    let { var int: level = fzn_sched_level(shape, present, start, duration, height, time) } in
    window_present[w] /\ window_start[w] <= time /\ time < window_start[w] + window_duration[w]
    -> low[w] <= level /\ level <= high[w]
  );
