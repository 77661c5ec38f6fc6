% One task: its attributes, functions of them, and calendars.

% MiniZinc 2.6 prints a wrong value for a variable if its presence is fixed, or equated with another
% Boolean, before its value is first read.
predicate presence_of(var opt int: start) =
  let { var int: read_first = fzn_sched_value(start) } in occurs(start);

% Part 0 is the start, 1 the end and 2 the duration.
function var int: fzn_sched_evaluated(
  var opt int: start, var int: duration, int: part, array [int] of int: pieces, int: if_absent
) :: promise_total =
  let {
    var int: begin = fzn_sched_value(start);
    var bool: present = occurs(start);
    bool: sure = fzn_sched_is_sure(start);
  } in
  if is_fixed(present) /\ not sure then
    if_absent
  elseif sure /\ length(pieces) = 3 /\ pieces[2] = 0 /\ pieces[3] = 1 then
    if part = 0 then begin elseif part = 1 then begin + duration else duration endif
  elseif (part = 2 \/ has_bounds(begin)) /\ (part = 0 \/ has_bounds(duration)) then
    let {
      int: low =
        if part < 2 then lb(begin) else 0 endif + if part > 0 then lb(duration) else 0 endif;
      int: high =
        if part < 2 then ub(begin) else 0 endif + if part > 0 then ub(duration) else 0 endif;
      array [int] of int: seen =
        fzn_sched_extremes(pieces, low, high) ++ if sure then [] else [if_absent] endif;
      var min(seen)..max(seen): result;
      constraint fzn_sched_evaluate(present, begin, duration, part, pieces, if_absent, result);
    } in result
  else
    let {
      var int: result;
      constraint fzn_sched_evaluate(present, begin, duration, part, pieces, if_absent, result);
    } in result
  endif;

function int: fzn_sched_evaluated(
  opt int: start, int: duration, int: part, array [int] of int: pieces, int: if_absent
) =
  if occurs(start) then
    fzn_sched_value_at(pieces, (part < 2) * deopt(start) + (part > 0) * duration)
  else
    if_absent
  endif;

function var int: start_of(var opt int: start, var int: duration, int: if_absent) =
  fzn_sched_evaluated(start, duration, 0, [0, 0, 1], if_absent);

function var int: start_of(var opt int: start, var int: duration) = start_of(start, duration, 0);

function var int: start_eval(
  var opt int: start, var int: duration, array [int, int] of int: f, int: if_absent
) = fzn_sched_evaluated(start, duration, 0, fzn_sched_pieces("start_eval", f), if_absent);

function var int: start_eval(var opt int: start, var int: duration, array [int, int] of int: f) =
  start_eval(start, duration, f, 0);

function var int: end_of(var opt int: start, var int: duration, int: if_absent) =
  fzn_sched_evaluated(start, duration, 1, [0, 0, 1], if_absent);

function var int: end_of(var opt int: start, var int: duration) = end_of(start, duration, 0);

function var int: end_eval(
  var opt int: start, var int: duration, array [int, int] of int: f, int: if_absent
) = fzn_sched_evaluated(start, duration, 1, fzn_sched_pieces("end_eval", f), if_absent);

function var int: end_eval(var opt int: start, var int: duration, array [int, int] of int: f) =
  end_eval(start, duration, f, 0);

function var int: length_of(var opt int: start, var int: duration, int: if_absent) =
  fzn_sched_evaluated(start, duration, 2, [0, 0, 1], if_absent);

function var int: length_of(var opt int: start, var int: duration) = length_of(start, duration, 0);

function var int: length_eval(
  var opt int: start, var int: duration, array [int, int] of int: f, int: if_absent
) = fzn_sched_evaluated(start, duration, 2, fzn_sched_pieces("length_eval", f), if_absent);

function var int: length_eval(var opt int: start, var int: duration, array [int, int] of int: f) =
  length_eval(start, duration, f, 0);

function var int: size_of(var opt int: start, var int: size, int: if_absent) =
  fzn_sched_evaluated(start, size, 2, [0, 0, 1], if_absent);

function var int: size_of(var opt int: start, var int: size) = size_of(start, size, 0);

function var int: size_eval(
  var opt int: start, var int: size, array [int, int] of int: f, int: if_absent
) = fzn_sched_evaluated(start, size, 2, fzn_sched_pieces("size_eval", f), if_absent);

function var int: size_eval(var opt int: start, var int: size, array [int, int] of int: f) =
  size_eval(start, size, f, 0);

test fzn_sched_is_intensity(array [int] of int: pieces, int: granularity) :: cache_result =
  assert(granularity > 0, "intensity: the granularity must be positive, not \(granularity)")
  /\ forall (k in 1..length(pieces) div 3) (
    assert(
      pieces[3 * k - 1] in 0..granularity,
      "intensity: the function takes the value \(pieces[3 * k - 1]), "
      ++ "but must stay from 0 to the granularity, \(granularity)"
    )
  );

predicate intensity(
  var opt int: start, var int: duration, var int: size, array [int, int] of int: f, int: granularity
) =
  let { array [int] of int: pieces = fzn_sched_steps("intensity", f) } in
  fzn_sched_is_intensity(pieces, granularity)
  /\ fzn_sched_is_duration("intensity", duration)
  /\ fzn_sched_intensity(
    occurs(start), fzn_sched_value(start), duration, size, pieces, granularity
  );

predicate intensity(
  var opt int: start, var int: duration, var int: size, array [int, int] of int: f
) = intensity(start, duration, size, f, 100);

predicate forbid_start(var opt int: start, var int: duration, array [int, int] of int: f) =
  fzn_sched_is_duration("forbid_start", duration)
  /\ fzn_sched_forbid(
    occurs(start), fzn_sched_value(start), duration, 0, fzn_sched_steps("forbid_start", f)
  );

predicate forbid_end(var opt int: start, var int: duration, array [int, int] of int: f) =
  fzn_sched_is_duration("forbid_end", duration)
  /\ fzn_sched_forbid(
    occurs(start), fzn_sched_value(start), duration, 1, fzn_sched_steps("forbid_end", f)
  );

predicate forbid_extent(var opt int: start, var int: duration, array [int, int] of int: f) =
  fzn_sched_is_duration("forbid_extent", duration)
  /\ fzn_sched_forbid(
    occurs(start), fzn_sched_value(start), duration, 2, fzn_sched_steps("forbid_extent", f)
  );
