% `first` is the number of the first node.
predicate fzn_sched_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then true else fzn_sched_subcircuit(xs, min(index_set(xs))) endif;
