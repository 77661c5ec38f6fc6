include "fzn_sched_optional.mzn";

% A present parent has exactly one present child, and shares its start and duration.
% An absent parent has no present child, and duration 0.
predicate fzn_sched_alternative(
  var bool: span_present,
  var int: span_start,
  var int: span_duration,
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration
);

predicate fzn_alternative(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) = fzn_sched_alternative(
  occurs(span_start), fzn_sched_value(span_start), span_duration,
  fzn_sched_presences(start), fzn_sched_values(start), duration
);
