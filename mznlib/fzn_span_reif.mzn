include "fzn_sched_optional.mzn";

% The standard form is false when every task is absent, though `span` itself then holds, and it
% aborts MiniZinc 2.6 on a literal `<>`. A reified `alternative` comes through here too.
predicate fzn_span_reif(
  var opt int: span_start,
  var int: span_duration,
  array [int] of var opt int: start,
  array [int] of var int: duration,
  var bool: b
) =
  let {
    set of int: Child = 1..length(start);
    array [Child] of var bool: present = fzn_sched_presences(start);
    array [Child] of var int: from = fzn_sched_values(start);
    array [Child] of var int: to = [from[i] + array1d(duration)[i] | i in Child];
    var int: span_from = fzn_sched_value(span_start);
    var int: span_to = span_from + span_duration;
  } in b <-> (
    (absent(span_start) /\ span_duration = 0 /\ not exists(present)) \/ (
      occurs(span_start) /\
      forall (i in Child) (present[i] -> span_from <= from[i] /\ to[i] <= span_to) /\
      exists (i in Child) (present[i] /\ from[i] = span_from) /\
      exists (i in Child) (present[i] /\ to[i] = span_to)
    )
  );
