% The standard form stops at five columns, and lists every combination of the domains.
predicate fzn_table_int_reif(
  array [int] of var int: xs,
  array [int, int] of int: tuples,
  var bool: b
) =
  if length(xs) = 0 then b
  else
    b <-> exists (row in index_set_1of2(tuples)) (
      forall (column in index_set(xs)) (xs[column] = tuples[row, column])
    )
  endif;
