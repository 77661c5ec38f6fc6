% The eight precedences. Each holds if either task is absent.

predicate fzn_sched_no_later(
  var opt int: a_start, var int: a_duration, bool: from_end,
  var opt int: b_start, var int: b_duration, bool: to_end,
  var int: delay
) = fzn_sched_precedence(
  occurs(a_start), fzn_sched_value(a_start), a_duration, from_end,
  occurs(b_start), fzn_sched_value(b_start), b_duration, to_end,
  delay
);

predicate fzn_sched_precedence_reif(
  var bool: a_present, var int: a_start, var int: a_duration, bool: from_end,
  var bool: b_present, var int: b_start, var int: b_duration, bool: to_end,
  var int: delay, var bool: holds
) = holds <-> (
  a_present /\ b_present -> a_start + from_end * a_duration + delay <= b_start + to_end * b_duration
);

predicate start_before_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) = fzn_sched_no_later(a_start, a_duration, false, b_start, b_duration, false, delay);

predicate start_before_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = start_before_start(a_start, a_duration, b_start, b_duration, 0);

predicate start_before_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) = fzn_sched_no_later(a_start, a_duration, false, b_start, b_duration, true, delay);

predicate start_before_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = start_before_end(a_start, a_duration, b_start, b_duration, 0);

predicate end_before_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) = fzn_sched_no_later(a_start, a_duration, true, b_start, b_duration, false, delay);

predicate end_before_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = end_before_start(a_start, a_duration, b_start, b_duration, 0);

predicate end_before_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) = fzn_sched_no_later(a_start, a_duration, true, b_start, b_duration, true, delay);

predicate end_before_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = end_before_end(a_start, a_duration, b_start, b_duration, 0);

predicate start_at_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) =
  fzn_sched_no_later(a_start, a_duration, false, b_start, b_duration, false, delay)
  /\ fzn_sched_no_later(b_start, b_duration, false, a_start, a_duration, false, -delay);

predicate start_at_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = start_at_start(a_start, a_duration, b_start, b_duration, 0);

predicate start_at_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) =
  fzn_sched_no_later(a_start, a_duration, false, b_start, b_duration, true, delay)
  /\ fzn_sched_no_later(b_start, b_duration, true, a_start, a_duration, false, -delay);

predicate start_at_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = start_at_end(a_start, a_duration, b_start, b_duration, 0);

predicate end_at_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) =
  fzn_sched_no_later(a_start, a_duration, true, b_start, b_duration, false, delay)
  /\ fzn_sched_no_later(b_start, b_duration, false, a_start, a_duration, true, -delay);

predicate end_at_start(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = end_at_start(a_start, a_duration, b_start, b_duration, 0);

predicate end_at_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  var int: delay
) =
  fzn_sched_no_later(a_start, a_duration, true, b_start, b_duration, true, delay)
  /\ fzn_sched_no_later(b_start, b_duration, true, a_start, a_duration, true, -delay);

predicate end_at_end(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration
) = end_at_end(a_start, a_duration, b_start, b_duration, 0);
