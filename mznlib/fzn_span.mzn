include "fzn_sched_optional.mzn";

% The parent is present exactly when a child is, and then runs from the first start to the last
% end among the present children. An absent parent has duration 0.
predicate fzn_sched_span(
  var bool: span_present,
  var int: span_start,
  var int: span_duration,
  array [int] of var bool: present,
  array [int] of var int: start,
  array [int] of var int: duration
);

predicate fzn_span(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration
) = fzn_sched_span(
  occurs(span_start), fzn_sched_value(span_start), span_duration,
  fzn_sched_presences(start), fzn_sched_values(start), duration
);
