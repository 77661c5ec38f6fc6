% Follow the successors from the first node that is not its own. There is one cycle exactly when
% this walk first comes back after as many steps as there are such nodes.
predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then b
  else
    let {
      int: n = length(xs);
      int: shift = min(index_set(xs)) - 1;
      % Clamped, so that the walk exists whatever the successors are.
      array [1..n] of var 1..n: next = [max(1, min(n, x - shift)) | x in xs];
      array [1..n] of var bool: moves = [next[i] != i | i in 1..n];
      var 0..n: moving = sum(moves);
      array [0..n] of var 1..n: walk;
      constraint walk[0] = min([n - (n - i) * moves[i] | i in 1..n]);
      constraint forall (step in 1..n) (walk[step] = next[walk[step - 1]]);
    } in b <-> (
      forall (x in xs) (x in index_set(xs)) /\
      forall (step in 1..n) (step <= moving -> (walk[step] = walk[0] <-> step = moving))
    )
  endif;
