% Run the automaton with 0 as a state that is never left. Symbols are clamped so that the run
% exists for any word; a word that needed it is rejected.
predicate fzn_regular_reif(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  let {
    array [int] of var int: symbol = [max(1, min(S, x)) | x in xs];
    array [int] of int: moves = [0 | i in 1..S] ++ array1d(d);
    array [0..length(xs)] of var 0..Q: state;
    constraint state[0] = q0;
    constraint forall (i in 1..length(xs)) (state[i] = moves[state[i - 1] * S + symbol[i]]);
  } in b <-> (state[length(xs)] in F /\ forall (x in xs) (x in 1..S));
