% FlatZinc has no option types, so an optional start travels as a presence and a value.

% `deopt(<>)` is undefined; nothing reads the start of an absent task, so 0 stands in.
function var int: fzn_sched_value(var opt int: start) =
  if is_fixed(occurs(start)) /\ not fix(occurs(start)) then 0 else deopt(start) endif;

function array [int] of var int: fzn_sched_values(array [int] of var opt int: start) =
  [fzn_sched_value(start[i]) | i in index_set(start)];

function array [int] of var bool: fzn_sched_presences(array [int] of var opt int: start) =
  [occurs(start[i]) | i in index_set(start)];

test fzn_sched_is_sure(var opt int: start) =
  if is_fixed(occurs(start)) then fix(occurs(start)) else false endif;
