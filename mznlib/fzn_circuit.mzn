% `first` is the number of the first node.
predicate fzn_sched_circuit(array [int] of var int: xs, int: first);

predicate fzn_circuit(array [int] of var int: xs) =
  if length(xs) = 0 then true else fzn_sched_circuit(xs, min(index_set(xs))) endif;
