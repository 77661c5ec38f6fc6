% These constraints cannot be used under a connective. MiniZinc would say so in terms of FlatZinc.

test fzn_sched_refuse(string: names) = abort(
  names ++ " must always hold, so it cannot stand under \\/, ->, <->, not, or an if or where with a "
  ++ "variable condition. To switch it off for a task, make that task optional."
);

predicate fzn_sched_intensity_reif(
  var bool: present, var int: start, var int: duration,
  var int: size, array [int] of int: pieces, int: granularity,
  var bool: holds
) = fzn_sched_refuse("intensity");

predicate fzn_sched_forbid_reif(
  var bool: present, var int: start, var int: duration, int: part, array [int] of int: pieces,
  var bool: holds
) = fzn_sched_refuse("forbid_start, forbid_end or forbid_extent");

predicate fzn_sched_cover_reif(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  var bool: holds
) = fzn_sched_refuse("sched_span");

predicate fzn_sched_choose_reif(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  var int: count,
  var bool: holds
) = fzn_sched_refuse("sched_alternative");

predicate fzn_sched_isomorphism_reif(
  array [int] of var bool: a_present, array [int] of var int: a_start,
  array [int] of var int: a_duration,
  array [int] of var bool: b_present, array [int] of var int: b_start,
  array [int] of var int: b_duration,
  array [int] of var int: partner,
  var bool: holds
) = fzn_sched_refuse("isomorphism");

predicate fzn_sched_sequence_reif(
  array [int] of var int: position, array [int] of var bool: present,
  var bool: holds
) = fzn_sched_refuse("sequence");

predicate fzn_sched_no_overlap_reif(
  array [int] of var int: position,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition, bool: direct,
  var bool: holds
) = fzn_sched_refuse("no_overlap");

predicate fzn_sched_transitions_reif(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition,
  var bool: holds
) = fzn_sched_refuse("no_overlap");

predicate fzn_sched_order_reif(
  array [int] of var int: position, int: a, int: b, bool: adjacent,
  var bool: holds
) = fzn_sched_refuse("first, last, before or prev");

predicate fzn_sched_cumul_range_reif(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  var int: low, var int: high,
  var bool: holds
) = fzn_sched_refuse("cumul_range, cumul_at_most or cumul_at_least");

predicate fzn_sched_cumul_windows_reif(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  array [int] of var bool: window_present, array [int] of var int: window_start,
  array [int] of var int: window_duration,
  array [int] of var int: low, array [int] of var int: high,
  var bool: holds
) = fzn_sched_refuse("always_in");

predicate fzn_sched_state_function_reif(
  array [int] of var opt int: needs, int: first_state, array [int] of int: transition,
  var bool: holds
) = fzn_sched_refuse("state_function");

predicate fzn_sched_matched_reif(
  array [int] of var opt int: a_start, array [int] of var int: a_duration,
  array [int] of var opt int: b_start, array [int] of var int: b_duration,
  var bool: holds
) = fzn_sched_refuse("isomorphism");
