% The automaton accepts `xs`. `moves` has a row of `symbols` entries for each state; 0 is no move.
predicate fzn_sched_regular(
  array [int] of var int: xs,
  int: states,
  int: symbols,
  array [int] of int: moves,
  int: start,
  set of int: accepting
);
