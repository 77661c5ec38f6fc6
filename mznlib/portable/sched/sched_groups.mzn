% Constraints on groups of tasks.

predicate sched_span(
  var opt int: parent_start, var int: parent_duration,
  array [$T] of var opt int: start, array [$T] of var int: duration
) =
  fzn_sched_are_tasks("sched_span", start, duration)
  /\ fzn_sched_is_duration("sched_span", parent_duration)
  /\ fzn_sched_cover(
    occurs(parent_start), fzn_sched_value(parent_start), parent_duration,
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration)
  );

predicate sched_alternative(
  var opt int: parent_start, var int: parent_duration,
  array [$T] of var opt int: start, array [$T] of var int: duration, var int: count
) =
  fzn_sched_are_tasks("sched_alternative", start, duration)
  /\ fzn_sched_is_duration("sched_alternative", parent_duration)
  /\ fzn_sched_choose(
    occurs(parent_start), fzn_sched_value(parent_start), parent_duration,
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration), count
  );

predicate sched_alternative(
  var opt int: parent_start, var int: parent_duration,
  array [$T] of var opt int: start, array [$T] of var int: duration
) = sched_alternative(parent_start, parent_duration, start, duration, 1);

predicate synchronize(
  var opt int: parent_start, var int: parent_duration,
  array [$T] of var opt int: start, array [$T] of var int: duration
) =
  let {
    array [int] of var opt int: starts = array1d(start);
    array [int] of var int: durations = array1d(duration);
  } in
  fzn_sched_are_tasks("synchronize", start, duration)
  /\ forall (k in index_set(starts)) (
    start_at_start(parent_start, parent_duration, starts[k], durations[k])
    /\ end_at_end(parent_start, parent_duration, starts[k], durations[k])
  );

predicate fzn_sched_paired(
  array [int] of var opt int: a_start, array [int] of var int: a_duration,
  array [int] of var opt int: b_start, array [int] of var int: b_duration,
  array [int] of var int: partner
) =
  fzn_sched_are_tasks("isomorphism", a_start, a_duration)
  /\ fzn_sched_are_tasks("isomorphism", b_start, b_duration)
  /\ fzn_sched_isomorphism(
    fzn_sched_presences(a_start), fzn_sched_values(a_start), array1d(a_duration),
    fzn_sched_presences(b_start), fzn_sched_values(b_start), array1d(b_duration), partner
  );

predicate fzn_sched_matched(
  array [int] of var opt int: a_start, array [int] of var int: a_duration,
  array [int] of var opt int: b_start, array [int] of var int: b_duration
) =
  let { array [1..length(b_start)] of var 0..length(a_start): partner } in
  fzn_sched_paired(a_start, a_duration, b_start, b_duration, partner);

predicate isomorphism(
  array [$$A] of var opt int: a_start, array [$$A] of var int: a_duration,
  array [$$B] of var opt int: b_start, array [$$B] of var int: b_duration
) = fzn_sched_matched(a_start, a_duration, b_start, b_duration);

% `map` has numbers, which matter only for the present tasks of b.
predicate fzn_sched_mapped(
  array [$$A] of var opt int: a_start, array [$$A] of var int: a_duration,
  array [$$B] of var opt int: b_start, array [$$B] of var int: b_duration,
  array [int] of var int: map
) =
  let { int: shift = fzn_sched_first_index(a_start) - 1 } in
  fzn_sched_paired(
    a_start, a_duration, b_start, b_duration,
    [length_of(array1d(b_start)[j], map[j] - shift, 0) | j in index_set(map)]
  );

predicate isomorphism(
  array [$$A] of var opt int: a_start, array [$$A] of var int: a_duration,
  array [$$B] of var opt int: b_start, array [$$B] of var int: b_duration,
  array [$$B] of var $$M: map, $$N: if_absent
) =
  fzn_sched_mapped(
    a_start, a_duration, b_start, b_duration,
    fzn_sched_along("isomorphism", "the map and the second tasks", b_start, map)
  )
  /\ forall (j in index_set(map)) (
    occurs(b_start[j]) \/ fzn_sched_number(map[j]) = fzn_sched_number(if_absent)
  );

predicate isomorphism(
  array [$$A] of var opt int: a_start, array [$$A] of var int: a_duration,
  array [$$B] of var opt int: b_start, array [$$B] of var int: b_duration,
  array [$$B] of var opt $$A: map
) =
  let { array [int] of var opt int: partner = [fzn_sched_optional_number(one) | one in map] } in
  fzn_sched_agree("isomorphism", "the map and the second tasks", b_start, map)
  /\ fzn_sched_mapped(a_start, a_duration, b_start, b_duration, fzn_sched_values(partner))
  /\ forall (j in index_set(map)) (occurs(b_start[j]) <-> occurs(map[j]));
