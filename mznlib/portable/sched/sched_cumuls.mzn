% Cumul functions. One is an array with four cells for each element: a code for its shape, then the
% start, duration and height. So `++` adds two functions.

int: fzn_sched_first_shape = 7100;

function array [int] of var opt int: fzn_sched_element_cells(
  int: shape, array [int] of var opt int: start, array [int] of var int: duration,
  array [int] of var int: height
) = [
  [fzn_sched_first_shape + shape, start[k], duration[k], height[k]][cell]
| k in 1..fzn_sched_count(start), cell in 1..4
];

function array [int] of var opt int: fzn_sched_elements(
  string: caller, int: shape,
  array [$T] of var opt int: start, array [$T] of var int: duration, array [int] of var int: height
) =
  if fzn_sched_are_tasks(caller, start, duration) then
    fzn_sched_element_cells(shape, fzn_sched_flat_optional(start), fzn_sched_flat(duration), height)
  else
    []
  endif;

function array [int] of var opt int: pulse(
  var opt int: start, var int: duration, var int: height
) = fzn_sched_elements("pulse", 0, [start], [duration], [height]);

function array [int] of var opt int: pulse(
  array [$T] of var opt int: start, array [$T] of var int: duration, array [$T] of var int: height
) = fzn_sched_elements(
  "pulse", 0, start, duration,
  fzn_sched_along("pulse", "the starts and heights", start, height)
);

function array [int] of var opt int: pulse(
  array [$T] of var opt int: start, array [$T] of var int: duration, var int: height
) = fzn_sched_elements("pulse", 0, start, duration, fzn_sched_each(start, height));

function array [int] of var opt int: step_at_start(
  var opt int: start, var int: duration, var int: height
) = fzn_sched_elements("step_at_start", 1, [start], [duration], [height]);

function array [int] of var opt int: step_at_start(
  array [$T] of var opt int: start, array [$T] of var int: duration, array [$T] of var int: height
) = fzn_sched_elements(
  "step_at_start", 1, start, duration,
  fzn_sched_along("step_at_start", "the starts and heights", start, height)
);

function array [int] of var opt int: step_at_start(
  array [$T] of var opt int: start, array [$T] of var int: duration, var int: height
) = fzn_sched_elements("step_at_start", 1, start, duration, fzn_sched_each(start, height));

function array [int] of var opt int: step_at_end(
  var opt int: start, var int: duration, var int: height
) = fzn_sched_elements("step_at_end", 2, [start], [duration], [height]);

function array [int] of var opt int: step_at_end(
  array [$T] of var opt int: start, array [$T] of var int: duration, array [$T] of var int: height
) = fzn_sched_elements(
  "step_at_end", 2, start, duration,
  fzn_sched_along("step_at_end", "the starts and heights", start, height)
);

function array [int] of var opt int: step_at_end(
  array [$T] of var opt int: start, array [$T] of var int: duration, var int: height
) = fzn_sched_elements("step_at_end", 2, start, duration, fzn_sched_each(start, height));

function array [int] of var opt int: step(var opt int: time, var int: height) =
  fzn_sched_elements("step", 3, [time], [0], [height]);

function array [int] of var opt int: step(
  array [$T] of var opt int: time, array [$T] of var int: height
) = fzn_sched_element_cells(
  3, fzn_sched_flat_optional(time), fzn_sched_each(time, 0),
  fzn_sched_along("step", "the times and heights", time, height)
);

function array [int] of var opt int: cumul_constant(var int: height) =
  fzn_sched_elements("cumul_constant", 4, [0], [0], [height]);

function array [int] of int: fzn_sched_shapes(string: caller, array [int] of int: code) =
  assert(
    fzn_sched_are_codes(code, fzn_sched_first_shape..fzn_sched_first_shape + 4),
    caller ++ ": a cumul function must be made of pulse, step, step_at_start, step_at_end and "
    ++ "cumul_constant, joined by ++" ++ fzn_sched_fixed_conditions,
    [one - fzn_sched_first_shape | one in code]
  );

% A level that the function can never pass.
function var int: fzn_sched_ceiling(array [int] of var int: height) :: promise_total =
  if forall (one in height) (has_bounds(one)) then
    sum (one in height) (max(0, ub(one)))
  else
    sum (one in height) (max(0, one))
  endif;

predicate fzn_sched_within(
  string: caller, array [int] of var opt int: f, var int: low, var int: high
) =
  let { array [int] of int: shape = fzn_sched_shapes(caller, fzn_sched_heads(f, 4)) } in
  fzn_sched_cumul_range(
    shape, fzn_sched_flags(f, 4, 2), fzn_sched_cells(f, 4, 2), fzn_sched_cells(f, 4, 3),
    fzn_sched_cells(f, 4, 4), low, high
  );

predicate cumul_range(array [int] of var opt int: f, var int: low, var int: high) =
  fzn_sched_within("cumul_range", f, low, high);

predicate cumul_at_most(array [int] of var opt int: f, var int: high) =
  fzn_sched_within("cumul_at_most", f, 0, high);

predicate cumul_at_least(array [int] of var opt int: f, var int: low) =
  fzn_sched_within("cumul_at_least", f, low, fzn_sched_ceiling(fzn_sched_cells(f, 4, 4)));

predicate fzn_sched_during(
  array [int] of var opt int: f, array [$T] of var opt int: start, array [$T] of var int: duration,
  array [int] of var int: low, array [int] of var int: high
) =
  let { array [int] of int: shape = fzn_sched_shapes("always_in", fzn_sched_heads(f, 4)) } in
  fzn_sched_are_tasks("always_in", start, duration)
  /\ fzn_sched_cumul_windows(
    shape, fzn_sched_flags(f, 4, 2), fzn_sched_cells(f, 4, 2), fzn_sched_cells(f, 4, 3),
    fzn_sched_cells(f, 4, 4),
    fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration),
    low, high
  );

predicate always_in(
  array [int] of var opt int: f, array [$T] of var opt int: start, array [$T] of var int: duration,
  array [$T] of var int: low, array [$T] of var int: high
) = fzn_sched_during(
  f, start, duration, fzn_sched_along("always_in", "the starts and limits", start, low),
  fzn_sched_along("always_in", "the starts and limits", start, high)
);

predicate always_in(
  array [int] of var opt int: f, array [$T] of var opt int: start, array [$T] of var int: duration,
  var int: low, var int: high
) = fzn_sched_during(f, start, duration, fzn_sched_each(start, low), fzn_sched_each(start, high));

predicate always_in(
  array [int] of var opt int: f, var opt int: start, var int: duration, var int: low, var int: high
) = always_in(f, [start], [duration], [low], [high]);

% MiniZinc cannot tell a task from another with equal variables, so it could not pick the task's
% elements out of a larger function. `own` must have no others.
function var int: fzn_sched_height(
  string: caller, bool: at_end, var opt int: start, var int: duration,
  array [int] of var opt int: own, int: if_absent
) :: promise_total =
  let {
    array [int] of int: shape = fzn_sched_shapes(caller, fzn_sched_heads(own, 4));
    array [int] of var int: height = fzn_sched_cells(own, 4, 4);
    constraint forall (k in index_set(shape)) (
      assert(
        shape[k] <= 2
        /\ fzn_sched_is_same(fzn_sched_cells(own, 4, 2)[k], fzn_sched_value(start))
        /\ fzn_sched_is_same(fzn_sched_cells(own, 4, 3)[k], duration),
        caller ++ ": give it only this task's own pulses and steps, not the whole function"
      )
    );
    var int: total = sum (k in index_set(shape)) (
      if shape[k] = 1 \/ (at_end /\ shape[k] = 2) then
        height[k]
      elseif at_end then
        0
      else
        height[k] * bool2int(if shape[k] = 0 then duration > 0 else duration <= 0 endif)
      endif
    );
  } in
  length_of(start, total, if_absent);

function var int: height_at_start(
  var opt int: start, var int: duration, array [int] of var opt int: own, int: if_absent
) = fzn_sched_height("height_at_start", false, start, duration, own, if_absent);

function var int: height_at_start(
  var opt int: start, var int: duration, array [int] of var opt int: own
) = height_at_start(start, duration, own, 0);

function var int: height_at_end(
  var opt int: start, var int: duration, array [int] of var opt int: own, int: if_absent
) = fzn_sched_height("height_at_end", true, start, duration, own, if_absent);

function var int: height_at_end(
  var opt int: start, var int: duration, array [int] of var opt int: own
) = height_at_end(start, duration, own, 0);

% For output. A row is (time, change); a constant changes at `origin`, as does whatever is earlier.
function array [int, int] of int: fzn_sched_changes(
  string: caller, array [int] of opt int: f, int: origin
) =
  let {
    array [int] of int: shape = fzn_sched_shapes(caller, fzn_sched_heads(f, 4));
    array [int] of opt int: cell = array1d(f);
    array [int] of int: changes = [
      let {
        int: start = deopt(cell[4 * k - 2]);
        int: time = start + if release \/ shape[k] = 2 then deopt(cell[4 * k - 1]) else 0 endif;
      } in
      if column = 2 then
        (1 - 2 * release) * deopt(cell[4 * k])
      elseif shape[k] = 4 then
        origin
      else
        max(origin, time)
      endif
    | k in index_set(shape) where occurs(cell[4 * k - 2]),
      release in [false, true] where not release \/ shape[k] = 0,
      column in 1..2
    ];
  } in
  array2d(1..length(changes) div 2, 1..2, changes);

function int: cumul_value(array [int] of opt int: f, int: time) =
  let { array [int, int] of int: change = fzn_sched_changes("cumul_value", f, time) } in
  sum (k in index_set_1of2(change) where change[k, 1] = time) (change[k, 2]);

function array [int, int] of int: cumul_segments(
  array [int] of opt int: f, int: from, int: until
) =
  let {
    array [int, int] of int: change = fzn_sched_changes("cumul_segments", f, from);
    set of int: rows = index_set_1of2(change);
    array [int] of int: edge = [
      time
    | time in {from, until} union {change[k, 1] | k in rows} where time <= until /\ from < until
      /\ (time in {from, until} \/ sum (k in rows where change[k, 1] = time) (change[k, 2]) != 0)
    ];
  } in
  array2d(1..length(edge) - 1, 1..3, [
    if column < 3 then
      edge[j + column - 1]
    else
      sum (k in rows where change[k, 1] <= edge[j]) (change[k, 2])
    endif
  | j in 1..length(edge) - 1, column in 1..3
  ]);

function int: cumul_value(array [int] of var opt int: f, int: time) =
  cumul_value(fzn_sched_fixed(f), time);

function array [int, int] of int: cumul_segments(
  array [int] of var opt int: f, int: from, int: until
) = cumul_segments(fzn_sched_fixed(f), from, until);
