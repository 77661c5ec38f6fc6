% `xs` equals one of the rows, which follow one another in `cells`.
predicate fzn_sched_table(array [int] of var int: xs, array [int] of int: cells);
