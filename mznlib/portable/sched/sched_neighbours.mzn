% Expressions on the neighbours in a sequence.

function var int: fzn_sched_beside(
  array [int] of var int: position, array [int] of var int: value,
  int: place, bool: next, int: if_none, int: if_absent
) :: promise_total =
  let {
    set of int: otherwise =
      {if_none} union if 0 in dom(position[place]) then {if_absent} else {} endif;
    set of int: values =
      if forall (one in value) (has_bounds(one)) then
        dom_array(value) union otherwise
      else
        -infinity..infinity
      endif;
    var values: result;
    constraint fzn_sched_neighbour(position, value, place, next, if_none, if_absent, result);
  } in result;

function int: fzn_sched_beside(
  array [int] of int: position, array [int] of int: value,
  int: place, bool: next, int: if_none, int: if_absent
) =
  let { int: wanted = position[place] + if next then 1 else -1 endif } in
  if position[place] = 0 then
    if_absent
  else
    ([value[k] | k in index_set(value) where wanted > 0 /\ position[k] = wanted] ++ [if_none])[1]
  endif;

% `values` has the index set of `given`, in one row.
function var int: fzn_sched_of_neighbour(
  string: caller, array [$$T] of var int: position, array [$$T] of var opt $$V: given,
  array [int] of var int: values, $$T: task, bool: next, int: if_none, int: if_absent
) =
  let {
    constraint fzn_sched_agree(caller, "the sequence and the other arrays", position, given);
    int: place = fzn_sched_place(caller, position, task);
  } in
  fzn_sched_beside(fzn_sched_flat(position), values, place, next, if_none, if_absent);

function array [int] of var int: fzn_sched_ends(
  string: caller, array [$$T] of var opt int: start, array [$$T] of var int: duration
) :: promise_total =
  let { constraint fzn_sched_are_tasks(caller, start, duration) } in
  [fzn_sched_value(start[task]) + duration[task] | task in index_set(start)];

function var int: type_of_next(
  array [$$T] of var int: position, array [$$T] of $$K: kind,
  $$T: task, $$L: if_last, $$M: if_absent
) = fzn_sched_of_neighbour(
  "type_of_next", position, kind, fzn_sched_numbers(kind), task, true,
  fzn_sched_number(if_last), fzn_sched_number(if_absent)
);

function var int: type_of_next(
  array [$$T] of var int: position, array [$$T] of $$K: kind, $$T: task, $$L: if_last
) = type_of_next(position, kind, task, if_last, 0);

function var int: start_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "start_of_next", position, start, fzn_sched_values(start), task, true, if_last, if_absent
);

function var int: start_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start, $$T: task, int: if_last
) = start_of_next(position, start, task, if_last, 0);

function var int: end_of_next(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "end_of_next", position, start, fzn_sched_ends("end_of_next", start, duration),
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
  "length_of_next", position, duration, fzn_sched_flat(duration), task, true, if_last, if_absent
);

function var int: length_of_next(
  array [$$T] of var int: position, array [$$T] of var int: duration, $$T: task, int: if_last
) = length_of_next(position, duration, task, if_last, 0);

function var int: size_of_next(
  array [$$T] of var int: position, array [$$T] of var int: size,
  $$T: task, int: if_last, int: if_absent
) = fzn_sched_of_neighbour(
  "size_of_next", position, size, fzn_sched_flat(size), task, true, if_last, if_absent
);

function var int: size_of_next(
  array [$$T] of var int: position, array [$$T] of var int: size, $$T: task, int: if_last
) = size_of_next(position, size, task, if_last, 0);

function var int: type_of_prev(
  array [$$T] of var int: position, array [$$T] of $$K: kind,
  $$T: task, $$L: if_first, $$M: if_absent
) = fzn_sched_of_neighbour(
  "type_of_prev", position, kind, fzn_sched_numbers(kind), task, false,
  fzn_sched_number(if_first), fzn_sched_number(if_absent)
);

function var int: type_of_prev(
  array [$$T] of var int: position, array [$$T] of $$K: kind, $$T: task, $$L: if_first
) = type_of_prev(position, kind, task, if_first, 0);

function var int: start_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "start_of_prev", position, start, fzn_sched_values(start), task, false, if_first, if_absent
);

function var int: start_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start, $$T: task, int: if_first
) = start_of_prev(position, start, task, if_first, 0);

function var int: end_of_prev(
  array [$$T] of var int: position, array [$$T] of var opt int: start,
  array [$$T] of var int: duration,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "end_of_prev", position, start, fzn_sched_ends("end_of_prev", start, duration),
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
  "length_of_prev", position, duration, fzn_sched_flat(duration), task, false, if_first, if_absent
);

function var int: length_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: duration, $$T: task, int: if_first
) = length_of_prev(position, duration, task, if_first, 0);

function var int: size_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: size,
  $$T: task, int: if_first, int: if_absent
) = fzn_sched_of_neighbour(
  "size_of_prev", position, size, fzn_sched_flat(size), task, false, if_first, if_absent
);

function var int: size_of_prev(
  array [$$T] of var int: position, array [$$T] of var int: size, $$T: task, int: if_first
) = size_of_prev(position, size, task, if_first, 0);

% Row by row, with a row for coming first and one for being absent.
function array [int] of int: fzn_sched_costs(
  array [$$T] of $$K: kind, array [$$K, $$K] of int: cost, array [int] of int: first_cost
) =
  let {
    constraint assert(
      index_set_1of2(cost) = index_set_2of2(cost),
      "setup_cost: the cost matrix must have the same index set for its rows and columns"
    );
    constraint fzn_sched_are_kinds("setup_cost", kind, index_set_1of2(cost));
  } in
  array1d(cost) ++ first_cost ++ [0 | _ in first_cost];

function array [int] of int: fzn_sched_first_costs(
  array [$$K, $$K] of int: cost, array [$$K] of int: first_cost
) = assert(
  index_set_1of2(cost) = index_set(first_cost),
  "setup_cost: the first costs must have the index set of the matrix's rows",
  array1d(first_cost)
);

function array [int] of int: fzn_sched_no_costs(array [$$K, $$K] of int: cost) =
  [0 | _ in index_set_1of2(cost)];

function var int: fzn_sched_setup_cost(
  array [$$T] of var int: position, array [$$T] of $$K: kind, array [$$K, $$K] of int: cost,
  array [int] of int: first_cost
) :: promise_total =
  let {
    constraint fzn_sched_agree("setup_cost", "the sequence and the types", position, kind);
    array [int] of int: costs = fzn_sched_costs(kind, cost, first_cost);
    array [int] of int: number = fzn_sched_ranks(kind, cost);
    int: count = length(first_cost);
  } in
  sum (place in 1..length(number)) (
    [costs[count * row + number[place]] | row in 0..count + 1][
      fzn_sched_beside(fzn_sched_flat(position), number, place, false, count + 1, count + 2)
    ]
  );

function var int: setup_cost(
  array [$$T] of var int: position, array [$$T] of $$K: kind, array [$$K, $$K] of int: cost,
  array [$$K] of int: first_cost
) = fzn_sched_setup_cost(position, kind, cost, fzn_sched_first_costs(cost, first_cost));

function var int: setup_cost(
  array [$$T] of var int: position, array [$$T] of $$K: kind, array [$$K, $$K] of int: cost
) = fzn_sched_setup_cost(position, kind, cost, fzn_sched_no_costs(cost));
