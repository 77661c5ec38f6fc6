% Checks of a model's arguments. Each is true, or stops the compilation with a message.

% sched_arrays.mzn says why the first few call so little.
test fzn_sched_check(bool: holds, string: message) = if holds then true else abort(message) endif;

test fzn_sched_agree(
  string: caller, string: names, array [$T] of var opt int: one, array [$U] of var opt $$E: other
) = fzn_sched_check_indices(caller, names, index_sets_agree(one, other));

test fzn_sched_agree(
  string: caller, string: names, array [$T] of opt int: one, array [$U] of opt $$E: other
) = fzn_sched_check_indices(
  caller, names, fzn_sched_count([0 | cell in one]) = fzn_sched_count([0 | cell in other])
);

test fzn_sched_check_indices(string: caller, string: names, bool: agree) =
  fzn_sched_check(agree, caller ++ ": " ++ names ++ " must have the same index sets");

test fzn_sched_are_tasks(
  string: caller, array [$T] of var opt int: start, array [$T] of var int: duration
) =
  fzn_sched_agree(caller, "the starts and durations", start, duration)
  /\ fzn_sched_are_durations(caller, fzn_sched_flat(duration));

test fzn_sched_are_durations(string: caller, array [int] of var int: durations) =
  forall (duration in durations) (fzn_sched_is_duration(caller, duration));

test fzn_sched_is_duration(string: caller, var int: duration) =
  if is_fixed(duration) then fzn_sched_is_duration(caller, fix(duration)) else true endif;

test fzn_sched_is_duration(string: caller, int: duration) =
  if duration >= 0 then
    true
  else
    fzn_sched_check(false, caller ++ ": the duration " ++ show(duration) ++ " is negative")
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
