predicate fzn_table_bool_reif(
  array [int] of var bool: xs,
  array [int, int] of bool: tuples,
  var bool: b
) =
  if length(xs) = 0 then b
  else
    b <-> exists (row in index_set_1of2(tuples)) (
      forall (column in index_set(xs)) (xs[column] = tuples[row, column])
    )
  endif;
