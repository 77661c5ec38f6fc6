% The decomposition of a state function.
%
% Two holders of one state that are closer than its transition to itself share a segment. With the
% triangle inequality, all else can be said of pairs, except that no limiter fits between those two.

predicate fzn_sched_state(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: state, array [int] of bool: align_start, array [int] of bool: align_end,
  array [int] of var bool: limiter_present, array [int] of var int: limiter_start,
  array [int] of var int: limiter_duration, array [int] of int: low, array [int] of int: high,
  int: first_state, array [int] of int: transition
) =
  let {
    set of int: HOLDER = index_set(start);
    bool: timed = length(transition) > 0;
    array [int, int] of int: matrix = fzn_sched_square(transition);
    array [int] of var bool: holds = [present[k] /\ duration[k] > 0 | k in HOLDER];
    array [int] of var int: end = [start[k] + duration[k] | k in HOLDER];
    array [int] of var int: number = [state[k] - first_state + 1 | k in HOLDER];
    constraint if timed then forall (one in number) (one in index_set_1of2(matrix)) endif;
    array [int] of var int: rest = [if timed then matrix[one, one] else 0 endif | one in number];
  } in
  fzn_sched_lengths(duration ++ limiter_duration)
  /\ forall (a, b in HOLDER where a < b) (
    holds[a] /\ holds[b] /\ state[a] != state[b]
    -> end[a] + if timed then matrix[number[a], number[b]] else 0 endif <= start[b]
    \/ end[b] + if timed then matrix[number[b], number[a]] else 0 endif <= start[a]
  )
  /\ forall (a, b in HOLDER where a != b /\ (align_end[a] \/ align_start[b])) (
    holds[a] /\ holds[b] /\ state[a] = state[b]
    -> end[a] + rest[a] <= start[b]
    \/ ((align_start[b] -> start[b] <= start[a]) /\ (align_end[a] -> end[b] <= end[a]))
  )
  /\ forall (k in index_set(low), a in HOLDER) (
    let {
      var int: limiter_end = limiter_start[k] + limiter_duration[k];
      var bool: clash = limiter_present[k] /\ limiter_duration[k] > 0 /\ holds[a]
        /\ (state[a] < low[k] \/ state[a] > high[k]);
    } in
    (clash -> end[a] <= limiter_start[k] \/ limiter_end <= start[a])
    /\ forall (b in HOLDER where b != a /\ ub(rest[a]) > lb(limiter_duration[k])) (
      clash /\ holds[b] /\ state[a] = state[b] /\ end[a] <= limiter_start[k]
      /\ limiter_end <= start[b] -> end[a] + rest[a] <= start[b]
    )
  );
