% Decompositions of the constraints on sequences.
include "alldifferent_except_0.mzn";
include "disjunctive.mzn";

function var int: fzn_sched_length(array [int] of var int: position) :: promise_total =
  sum (place in position) (bool2int(place > 0));

predicate fzn_sched_permutation(array [int] of var int: position) =
  let { var int: count = fzn_sched_length(position) } in
  forall (place in position) (place in 0..length(position) /\ place <= count)
  /\ alldifferent_except_0(position);

% Follows from the pairwise constraints, and brings the solver's own reasoning on machines.
predicate fzn_sched_one_at_a_time(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
) =
  fzn_sched_lengths(duration)
  /\ if length(start) > 2 then
    disjunctive(start, [duration[k] * present[k] | k in index_set(start)])
  endif;

function array [int, int] of int: fzn_sched_square(array [int] of int: cells) =
  let { int: side = min([k | k in 0..length(cells) where k * k >= length(cells)]) } in
  array2d(1..side, 1..side, cells);

predicate fzn_sched_sequence(
  array [int] of var int: position, array [int] of var bool: present
) =
  fzn_sched_permutation(position)
  /\ forall (k in index_set(position)) (present[k] <-> position[k] > 0);

predicate fzn_sched_no_overlap(
  array [int] of var int: position,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition, bool: direct
) =
  let { array [int, int] of int: gap = fzn_sched_square(transition) } in
  fzn_sched_sequence(position, present)
  /\ fzn_sched_one_at_a_time(present, start, duration)
  /\ forall (a, b in index_set(start) where a != b) (
    let { var int: idle = start[b] - start[a] - duration[a] } in
    (present[a] /\ position[a] < position[b] -> idle >= (not direct) * gap[kind[a], kind[b]])
    /\ if direct /\ gap[kind[a], kind[b]] > 0 then
      present[a] /\ position[a] + 1 = position[b] -> idle >= gap[kind[a], kind[b]]
    endif
  );

predicate fzn_sched_transitions(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition
) =
  let { array [int, int] of int: gap = fzn_sched_square(transition) } in
  fzn_sched_one_at_a_time(present, start, duration)
  /\ forall (a, b in index_set(start) where a < b) (
    present[a] /\ present[b] -> start[a] + duration[a] + gap[kind[a], kind[b]] <= start[b]
    \/ start[b] + duration[b] + gap[kind[b], kind[a]] <= start[a]
  );

predicate fzn_sched_order(
  array [int] of var int: position, int: a, int: b, bool: adjacent
) =
  let {
    var int: here = if a = 0 then 0 else position[a] endif;
    var int: there = if b = 0 then fzn_sched_length(position) + 1 else position[b] endif;
  } in
  fzn_sched_permutation(position)
  /\ (
    (a = 0 \/ here > 0) /\ there > 0 -> if adjacent then here + 1 = there else here < there endif
  );

predicate fzn_sched_neighbour(
  array [int] of var int: position, array [int] of var int: value,
  int: task, bool: next, int: if_none, int: if_absent, var int: result
) =
  let {
    var int: here = position[task];
    var int: wanted = if next then here + 1 else here - 1 endif;
  } in
  fzn_sched_permutation(position)
  /\ (here = 0 -> result = if_absent)
  /\ (here > 0 /\ here = if next then fzn_sched_length(position) else 1 endif -> result = if_none)
  /\ forall (other in index_set(position) where other != task) (
    here > 0 /\ position[other] > 0 /\ position[other] = wanted -> result = value[other]
  );

function ann: fzn_sched_sequence_phase(array [int] of var int: position) =
  int_search(position, smallest, indomain_min, complete);
