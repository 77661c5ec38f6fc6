% Checks of a model's arguments. Each is true, or stops the compilation with a message.

test fzn_sched_same_indices(string: caller, string: names, bool: agree) =
  assert(agree, caller ++ ": " ++ names ++ " must have the same index sets");

test fzn_sched_are_tasks(
  string: caller, array [$T] of var opt int: start, array [$T] of var int: duration
) =
  fzn_sched_same_indices(caller, "the starts and durations", index_sets_agree(start, duration))
  /\ forall (length in array1d(duration)) (fzn_sched_is_duration(caller, length));

test fzn_sched_is_duration(string: caller, var int: duration) =
  if is_fixed(duration) then
    assert(fix(duration) >= 0, caller ++ ": the duration \(fix(duration)) is negative")
  else
    true
  endif;

test fzn_sched_is_transition(string: caller, array [$$K, $$K] of int: transition) =
  assert(
    index_set_1of2(transition) = index_set_2of2(transition),
    caller ++ ": the transition matrix must have the same index set for its rows and columns"
  )
  /\ if min([0] ++ array1d(transition)) = 0 then
    true
  else
    forall (a, b in index_set_1of2(transition)) (
      assert(
        transition[a, b] >= 0,
        caller ++ ": the transition time from \(a) to \(b) is \(transition[a, b]), "
        ++ "but none may be negative"
      )
    )
  endif;

test fzn_sched_are_kinds(string: caller, array [$T] of $$K: kind, set of $$K: known) =
  forall (one in array1d(kind)) (
    assert(one in known, caller ++ ": the type \(one) is not in the matrix, which covers \(known)")
  );
