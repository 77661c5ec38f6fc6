% Sequences. A sequence is an array with each task's position: 0 if it is absent, and otherwise
% 1, 2, ... without a gap.

predicate sequence(array [$$T] of var int: position, array [$$T] of var opt int: start) =
  fzn_sched_agree("sequence", "the positions and starts", position, start)
  /\ fzn_sched_sequence(array1d(position), [presence_of(one) | one in start]);

function array [int] of int: fzn_sched_kinds(
  string: caller, array [$T] of var opt int: start, array [$T] of $$K: kind,
  array [$$K, $$K] of int: transition
) =
  let {
    constraint fzn_sched_agree(caller, "the starts and types", start, kind);
    constraint fzn_sched_is_transition(caller, transition);
    constraint fzn_sched_are_kinds(caller, kind, index_set_1of2(transition));
  } in
  fzn_sched_ranks(kind, transition);

% Each type's row of the matrix, from 1.
function array [int] of int: fzn_sched_ranks(
  array [$T] of $$K: kind, array [$$K, $$K] of int: matrix
) = [fzn_sched_number(one) - fzn_sched_number(min(index_set_1of2(matrix))) + 1 | one in kind];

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
  /\ fzn_sched_agree("no_overlap", "the positions and starts", position, start)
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
) = no_overlap(position, start, duration, arrayXd(start, [1 | _ in start]), [|0|], false);

% The task's place in the array, from 1.
function int: fzn_sched_place(string: caller, array [$$T] of var int: position, $$T: task) =
  fzn_sched_place_among(caller, index_set(position), task);

function int: fzn_sched_place_among(string: caller, set of $$T: tasks, $$T: task) =
  assert(
    task in tasks, caller ++ ": the task \(task) is not in the sequence, which has \(tasks)",
    fzn_sched_number(task) - fzn_sched_number(min(tasks)) + 1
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

% For output: the present tasks, in order.
function array [int] of $$T: sequence_order(array [$$T] of int: position) =
  sort_by(
    [task | task in index_set(position) where position[task] > 0],
    [place | place in position where place > 0]
  );

function array [int] of $$T: sequence_order(array [$$T] of var int: position) =
  sequence_order(fix(position));
