% MiniZinc 2.6 has no records, so a list of them is one array with `width` cells for each.
% The first cell is a code that says what the record is.

% A variable condition makes the code a variable too.
string: fzn_sched_fixed_conditions =
  ", and with no variable condition in a where or if. To leave a task out, make it optional.";

% The first cell of each record, or 0 where that cannot be a code.
function array [int] of int: fzn_sched_heads(array [int] of var opt int: records, int: width) =
  let { array [int] of var opt int: all = fzn_sched_flat_optional(records) } in
  [
    if k + width - 1 <= length(all) then fzn_sched_code(all[k]) else 0 endif
  | k in index_set(all) where k mod width = 1
  ];

function int: fzn_sched_code(var opt int: cell) =
  if fzn_sched_is_sure(cell) then fzn_sched_plain_code(deopt(cell)) else 0 endif;

function int: fzn_sched_plain_code(var int: cell) = if is_fixed(cell) then fix(cell) else 0 endif;

test fzn_sched_are_codes(array [int] of int: heads, set of int: codes) =
  forall (head in heads) (head in codes);

function array [int] of opt int: fzn_sched_fixed(array [int] of var opt int: records) =
  [fix(cell) | cell in records];

function array [int] of var int: fzn_sched_cells(
  array [int] of var opt int: records, int: width, int: cell
) :: promise_total =
  let { array [int] of var opt int: all = fzn_sched_flat_optional(records) } in
  [fzn_sched_value(all[width * k + cell]) | k in 0..length(records) div width - 1];

function array [int] of var bool: fzn_sched_flags(
  array [int] of var opt int: records, int: width, int: cell
) :: promise_total =
  let { array [int] of var opt int: all = array1d(records) } in
  [occurs(all[width * k + cell]) | k in 0..length(records) div width - 1];

test fzn_sched_is_same(var int: x, var int: y) =
  if is_fixed(x) /\ is_fixed(y) then fix(x) = fix(y) else is_same(x, y) endif;
