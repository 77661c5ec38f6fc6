% Decompositions of the constraints on single tasks and on groups.

predicate fzn_sched_lengths(array [int] of var int: duration) =
  forall (length in duration) (length >= 0);

function var int: fzn_sched_apply(array [int] of int: pieces, var int: time) :: promise_total =
  let {
    int: count = length(pieces) div 3;
    array [int] of int: from = [pieces[3 * k - 2] | k in 1..count];
    array [int] of int: offset = [pieces[3 * k - 1] | k in 1..count];
    array [int] of int: slope = [pieces[3 * k] | k in 1..count];
    var 1..count: piece;
    constraint piece > 1 -> time >= from[piece];
    constraint piece < count -> time < (from[2..count] ++ [0])[piece];
  } in
  offset[piece] + slope[piece] * time;

% The running sum of a step function, as a piecewise linear one.
function array [int] of int: fzn_sched_integral(array [int] of int: pieces) :: cache_result =
  let {
    array [int] of int: shift = [
      if k = 1 then 0 else (pieces[3 * k - 4] - pieces[3 * k - 1]) * pieces[3 * k - 2] endif
    | k in 1..length(pieces) div 3
    ];
  } in
  [
    if cell = 2 then sum(shift[1..k]) else pieces[3 * k - 2 + cell div 3] endif
  | k in index_set(shift), cell in 1..3
  ];

predicate fzn_sched_precedence(
  var bool: a_present, var int: a_start, var int: a_duration, bool: from_end,
  var bool: b_present, var int: b_start, var int: b_duration, bool: to_end,
  var int: delay
) =
  a_present /\ b_present
  -> a_start + from_end * a_duration + delay <= b_start + to_end * b_duration;

predicate fzn_sched_evaluate(
  var bool: present, var int: start, var int: duration,
  int: part, array [int] of int: pieces, int: if_absent, var int: result
) =
  let { var int: value = fzn_sched_apply(pieces, (part < 2) * start + (part > 0) * duration) } in
  (present -> result = value) /\ (present \/ result = if_absent);

predicate fzn_sched_intensity(
  var bool: present, var int: start, var int: duration,
  var int: size, array [int] of int: pieces, int: granularity
) =
  let {
    array [int] of int: integral = fzn_sched_integral(pieces);
    var int: work = fzn_sched_apply(integral, start + duration) - fzn_sched_apply(integral, start);
  } in
  duration >= 0
  /\ (present -> granularity * size <= work /\ work < granularity * (size + 1) /\ size <= duration);

predicate fzn_sched_forbid(
  var bool: present, var int: start, var int: duration, int: part, array [int] of int: pieces
) =
  let {
    int: count = length(pieces) div 3;
    var int: opening = if part = 1 then start + duration - 1 else start endif;
    var int: closing = if part = 0 then start + 1 else start + duration endif;
  } in
  duration >= 0
  /\ forall (k in 1..count where pieces[3 * k - 1] = 0) (
    present -> if k > 1 then closing <= pieces[3 * k - 2] else false endif
    \/ if k < count then opening >= pieces[3 * k + 1] else false endif
  );

predicate fzn_sched_cover(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
) =
  fzn_sched_lengths([parent_duration] ++ duration)
  /\ (parent_present <-> exists(present))
  /\ forall (k in index_set(start)) (
    present[k] -> parent_start <= start[k]
    /\ start[k] + duration[k] <= parent_start + parent_duration
  )
  /\ (parent_present -> exists (k in index_set(start)) (present[k] /\ start[k] <= parent_start))
  /\ (
    parent_present -> exists (k in index_set(start)) (
      present[k] /\ start[k] + duration[k] >= parent_start + parent_duration
    )
  );

predicate fzn_sched_choose(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  var int: count
) =
  fzn_sched_lengths([parent_duration] ++ duration)
  /\ count >= 0
  /\ (parent_present <-> exists(present))
  /\ (parent_present -> sum(present) = count)
  /\ forall (k in index_set(start)) (
    present[k] -> start[k] = parent_start /\ duration[k] = parent_duration
  );

predicate fzn_sched_isomorphism(
  array [int] of var bool: a_present, array [int] of var int: a_start,
  array [int] of var int: a_duration,
  array [int] of var bool: b_present, array [int] of var int: b_start,
  array [int] of var int: b_duration,
  array [int] of var int: partner
) =
  fzn_sched_lengths(a_duration ++ b_duration)
  /\ forall (j in index_set(partner)) (
    partner[j] in 0..length(a_start) /\ (b_present[j] <-> partner[j] > 0)
  )
  /\ forall (i in index_set(a_start)) (
    sum (one in partner) (one = i) = a_present[i]
    /\ forall (j in index_set(partner)) (
      partner[j] = i -> a_start[i] = b_start[j] /\ a_duration[i] = b_duration[j]
    )
  );

% Chuffed drops the whole annotation if `bool_search` is given a constant.
function ann: fzn_sched_interval_phase(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
) = seq_search([
  bool_search([one | one in present where not is_fixed(one)], input_order, indomain_max, complete),
  int_search(start, smallest, indomain_min, complete),
  int_search(duration, input_order, indomain_min, complete)
]);
