% Sequences. A sequence is an array with each task's position: 0 if it is absent, and otherwise
% 1, 2, ... without a gap.

predicate sequence(array [$$T] of var int: position, array [$$T] of var opt int: start) =
  fzn_sched_same_indices("sequence", "the positions and starts", index_sets_agree(position, start))
  /\ fzn_sched_sequence(array1d(position), fzn_sched_presences(array1d(start)));

function array [int] of int: fzn_sched_kinds(
  string: caller, array [$T] of var opt int: start, array [$T] of $$K: kind,
  array [$$K, $$K] of int: transition
) =
  let {
    constraint fzn_sched_same_indices(caller, "the starts and types", index_sets_agree(start, kind));
    constraint fzn_sched_is_transition(caller, transition);
    constraint fzn_sched_are_kinds(caller, kind, index_set_1of2(transition));
  } in
  [one - min(index_set_1of2(transition)) + 1 | one in array1d(kind)];

predicate no_overlap(array [$T] of var opt int: start, array [$T] of var int: duration) =
  fzn_sched_are_tasks("no_overlap", start, duration)
  /\ fzn_sched_transitions(
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration),
    [1 | _ in 1..length(start)], [0]
  );

predicate no_overlap(
  array [$T] of var opt int: start, array [$T] of var int: duration,
  array [$T] of $$K: kind, array [$$K, $$K] of int: transition
) =
  fzn_sched_are_tasks("no_overlap", start, duration)
  /\ fzn_sched_transitions(
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration),
    fzn_sched_kinds("no_overlap", start, kind, transition), array1d(transition)
  );

predicate no_overlap(
  array [$$T] of var int: position,
  array [$$T] of var opt int: start, array [$$T] of var int: duration,
  array [$$T] of $$K: kind, array [$$K, $$K] of int: transition, bool: direct
) =
  fzn_sched_are_tasks("no_overlap", start, duration)
  /\ fzn_sched_same_indices(
    "no_overlap", "the positions and starts", index_sets_agree(position, start)
  )
  /\ fzn_sched_no_overlap(
    array1d(position),
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration),
    fzn_sched_kinds("no_overlap", start, kind, transition), array1d(transition), direct
  );

predicate no_overlap(
  array [$$T] of var int: position,
  array [$$T] of var opt int: start, array [$$T] of var int: duration,
  array [$$T] of $$K: kind, array [$$K, $$K] of int: transition
) = no_overlap(position, start, duration, kind, transition, false);

predicate no_overlap(
  array [$$T] of var int: position,
  array [$$T] of var opt int: start, array [$$T] of var int: duration
) = no_overlap(position, start, duration, arrayXd(start, [1 | _ in index_set(start)]), [|0|], false);

% The task's place in the array, from 1.
function int: fzn_sched_place(string: caller, array [$$T] of var int: position, $$T: task) =
  assert(
    task in index_set(position),
    caller ++ ": the task \(task) is not in the sequence, which has \(index_set(position))",
    task - min(index_set(position)) + 1
  );

predicate first(array [$$T] of var int: position, $$T: task) =
  fzn_sched_order(array1d(position), 0, fzn_sched_place("first", position, task), true);

predicate last(array [$$T] of var int: position, $$T: task) =
  fzn_sched_order(array1d(position), fzn_sched_place("last", position, task), 0, true);

predicate before(array [$$T] of var int: position, $$T: a, $$T: b) =
  fzn_sched_order(
    array1d(position),
    fzn_sched_place("before", position, a), fzn_sched_place("before", position, b), false
  );

predicate prev(array [$$T] of var int: position, $$T: a, $$T: b) =
  fzn_sched_order(
    array1d(position),
    fzn_sched_place("prev", position, a), fzn_sched_place("prev", position, b), true
  );

function var int: fzn_sched_beside(
  array [int] of var int: position, array [int] of var int: value,
  int: place, bool: next, int: if_none, int: if_absent
) :: promise_total =
  let {
    set of int: otherwise = {if_none} union if lb(position[place]) > 0 then {} else {if_absent} endif;
    set of int: values =
      if forall (one in value) (has_bounds(one)) then
        dom_array(value) union otherwise
      else
        -infinity..infinity
      endif;
    var values: result;
    constraint fzn_sched_neighbour(position, value, place, next, if_none, if_absent, result);
  } in result;

function var int: fzn_sched_of_neighbour(
  string: caller, array [$$T] of var int: position, array [$$U] of var int: value,
  $$T: task, bool: next, int: if_none, int: if_absent
) = assert(
  fzn_sched_same_indices(
    caller, "the sequence and the other arrays", fzn_sched_indices(position) = fzn_sched_indices(value)
  ), "",
  fzn_sched_beside(
    array1d(position), array1d(value), fzn_sched_place(caller, position, task), next,
    if_none, if_absent
  )
);

function array [$$T] of var int: fzn_sched_ends(
  string: caller, array [$$T] of var opt int: start, array [$$T] of var int: duration
) :: promise_total =
  assert(
    fzn_sched_are_tasks(caller, start, duration), "",
    arrayXd(start, [fzn_sched_value(start[task]) + duration[task] | task in index_set(start)])
  );

function var int: type_of_next(
  array [$$T] of var int: position, array [$$T] of $$K: kind,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "type_of_next", position, fzn_sched_numbers(kind), task, true, if_last, if_absent
);

function var int: type_of_next(
  array [$$T] of var int: position, array [$$T] of $$K: kind, $$T: task, int: if_last
) = type_of_next(position, kind, task, if_last, 0);

function var int: start_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "start_of_next", position, arrayXd(start, fzn_sched_values(start)),
  task, true, if_last, if_absent
);

function var int: start_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start, $$T: task, int: if_last
) = start_of_next(position, start, task, if_last, 0);

function var int: end_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "end_of_next", position, fzn_sched_ends("end_of_next", start, duration),
  task, true, if_last, if_absent
);

function var int: end_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration, $$T: task, int: if_last
) = end_of_next(position, start, duration, task, if_last, 0);

function var int: length_of_next(
  array [$$T] of var int: position, array [$$T] of var int: duration,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "length_of_next", position, duration, task, true, if_last, if_absent
);

function var int: length_of_next(
  array [$$T] of var int: position, array [$$T] of var int: duration, $$T: task, int: if_last
) = length_of_next(position, duration, task, if_last, 0);

function var int: size_of_next(
  array [$$T] of var int: position, array [$$T] of var int: size,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "size_of_next", position, size, task, true, if_last, if_absent
);

function var int: size_of_next(
  array [$$T] of var int: position, array [$$T] of var int: size, $$T: task, int: if_last
) = size_of_next(position, size, task, if_last, 0);

function var int: type_of_prev(
  array [$$T] of var int: position, array [$$T] of $$K: kind,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "type_of_prev", position, fzn_sched_numbers(kind), task, false, if_first, if_absent
);

function var int: type_of_prev(
  array [$$T] of var int: position, array [$$T] of $$K: kind, $$T: task, int: if_first
) = type_of_prev(position, kind, task, if_first, 0);

function var int: start_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "start_of_prev", position, arrayXd(start, fzn_sched_values(start)),
  task, false, if_first, if_absent
);

function var int: start_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start, $$T: task, int: if_first
) = start_of_prev(position, start, task, if_first, 0);

function var int: end_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "end_of_prev", position, fzn_sched_ends("end_of_prev", start, duration),
  task, false, if_first, if_absent
);

function var int: end_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration, $$T: task, int: if_first
) = end_of_prev(position, start, duration, task, if_first, 0);

function var int: length_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: duration,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "length_of_prev", position, duration, task, false, if_first, if_absent
);

function var int: length_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: duration, $$T: task, int: if_first
) = length_of_prev(position, duration, task, if_first, 0);

function var int: size_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: size,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "size_of_prev", position, size, task, false, if_first, if_absent
);

function var int: size_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: size, $$T: task, int: if_first
) = size_of_prev(position, size, task, if_first, 0);

function var int: setup_cost(
  array [$$T] of var int: position, array [$$T] of $$K: kind, array [$$K, $$K] of int: cost,
  array [$$K] of int: first_cost
) :: promise_total =
  let {
    set of int: kinds = fzn_sched_indices(first_cost);
    constraint assert(
      index_set_1of2(cost) = index_set(first_cost) /\ index_set_2of2(cost) = index_set(first_cost),
      "setup_cost: the rows, columns and first costs must have the same index set"
    );
    constraint fzn_sched_are_kinds("setup_cost", kind, index_set(first_cost));
    int: count = card(kinds);
    constraint fzn_sched_same_indices(
      "setup_cost", "the sequence and the types", index_sets_agree(position, kind)
    );
    array [int] of int: number = [fzn_sched_number(one) - min(kinds) + 1 | one in kind];
    array [int] of int: costs = array1d(cost);
  } in
  sum (place in index_set(number)) (
    (
      [costs[count * row + number[place]] | row in 0..count - 1]
      ++ [array1d(first_cost)[number[place]], 0]
    )[fzn_sched_beside(array1d(position), number, place, false, count + 1, count + 2)]
  );

function var int: setup_cost(
  array [$$T] of var int: position, array [$$T] of $$K: kind, array [$$K, $$K] of int: cost
) = setup_cost(
  position, kind, cost, array1d(index_set_1of2(cost), [0 | _ in index_set_1of2(cost)])
);

% For output: the present tasks, in order.
function array [int] of $$T: sequence_order(array [$$T] of int: position) =
  sort_by(
    [task | task in index_set(position) where position[task] > 0],
    [place | place in position where place > 0]
  );

function array [int] of $$T: sequence_order(array [$$T] of var int: position) =
  sequence_order(fix(position));
