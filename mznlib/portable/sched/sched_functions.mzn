% Step and piecewise linear functions of time.
%
% A function has a row (from, offset, slope) for each piece. The odd column numbers tell it from an
% ordinary matrix.

function array [int, int] of int: fzn_sched_function(array [int] of int: cells) =
  array2d(1..length(cells) div 3, -3..-1, cells);

function array [int] of int: fzn_sched_pieces(string: caller, array [int, int] of int: f) =
  assert(
    index_set_2of2(f) = -3..-1,
    caller ++ ": the function must be made by stepwise or piecewise",
    array1d(f)
  );

function array [int] of int: fzn_sched_steps(string: caller, array [int, int] of int: f) =
  let { array [int] of int: pieces = fzn_sched_pieces(caller, f) } in
  assert(
    fzn_sched_is_flat(pieces), caller ++ ": the function must be a step function, with no slopes",
    pieces
  );

test fzn_sched_is_flat(array [int] of int: pieces) :: cache_result =
  forall (k in 1..length(pieces) div 3) (pieces[3 * k] = 0);

function array [int, int] of int: stepwise(array [$V] of int: values, array [$W] of int: times) =
  let {
    array [int] of int: value = array1d(values);
    array [int] of int: time = array1d(times);
    constraint assert(
      length(value) = length(time) + 1,
      "stepwise: \(length(time)) times need \(length(time) + 1) values, not \(length(value))"
    );
    constraint forall (k in 2..length(time)) (
      assert(
        time[k - 1] < time[k], "stepwise: times must rise, but \(time[k]) follows \(time[k - 1])"
      )
    );
  } in
  fzn_sched_function([
    [if k = 1 then 0 else time[k - 1] endif, value[k], 0][cell]
  | k in index_set(value), cell in 1..3
  ]);

function array [int, int] of int: piecewise(
  array [$V] of int: slopes, array [$W] of int: times, int: at, int: value
) =
  let {
    array [int] of int: slope = array1d(slopes);
    array [int] of int: time = array1d(times);
    int: n = assert(
      length(slope) = length(time) + 1,
      "piecewise: \(length(time)) times need \(length(time) + 1) slopes, not \(length(slope))",
      length(time)
    );
    constraint forall (k in 2..n) (
      assert(
        time[k - 1] <= time[k],
        "piecewise: times may not fall, but \(time[k]) follows \(time[k - 1])"
      )
    );
    constraint forall (k in 3..n) (
      assert(time[k - 2] < time[k], "piecewise: the time \(time[k]) is given more than twice")
    );
    array [int] of int: gain = [
      if k = 1 then 0 else slope[k] * max(1, time[k] - time[k - 1]) endif | k in 1..n
    ];
    array [int] of int: kept = [
      k | k in 1..n + 1 where if k in 2..n then time[k - 1] < time[k] else true endif
    ];
    array [int] of int: from = [if k = 1 then 0 else time[k - 1] endif | k in kept];
    array [int] of int: offset = [
      if n = 0 then 0 else sum(gain[1..k - 1]) - slope[k] * time[max(1, k - 1)] endif | k in kept
    ];
    int: anchor = max([1] ++ [j | j in 2..length(kept) where from[j] <= at]);
    int: shift = value - offset[anchor] - slope[kept[anchor]] * at;
  } in
  fzn_sched_function([
    [from[j], offset[j] + shift, slope[kept[j]]][cell] | j in index_set(kept), cell in 1..3
  ]);

function array [int, int] of int: piecewise(
  array [$V] of int: rises, array [$U] of int: runs, array [$W] of int: times,
  int: at, int: value, int: scale
) =
  let {
    array [int] of int: rise = array1d(rises);
    array [int] of int: run = array1d(runs);
    constraint assert(length(rise) = length(run), "piecewise: each rise needs one run");
    constraint assert(scale > 0, "piecewise: the scale must be positive, not \(scale)");
    constraint forall (k in index_set(run)) (
      assert(run[k] > 0, "piecewise: a run must be positive, not \(run[k])")
      /\ assert(
        rise[k] * scale mod run[k] = 0,
        "piecewise: the slope \(rise[k])/\(run[k]) times the scale \(scale) is not a whole number"
      )
    );
  } in
  piecewise([rise[k] * scale div run[k] | k in index_set(run)], times, at, value * scale);

function int: function_value(array [int, int] of int: f, int: time) =
  fzn_sched_value_at(fzn_sched_pieces("function_value", f), time);

function int: fzn_sched_value_at(array [int] of int: pieces, int: time) =
  let { int: k = fzn_sched_piece_at(pieces, time, 1, length(pieces) div 3) } in
  pieces[3 * k - 1] + pieces[3 * k] * time;

function int: fzn_sched_piece_at(array [int] of int: pieces, int: time, int: low, int: high) =
  let { int: middle = (low + high + 1) div 2 } in
  if low = high then
    low
  elseif pieces[3 * middle - 2] <= time then
    fzn_sched_piece_at(pieces, time, middle, high)
  else
    fzn_sched_piece_at(pieces, time, low, middle - 1)
  endif;

% Values among which are the function's least and greatest on low..high.
function array [int] of int: fzn_sched_extremes(array [int] of int: pieces, int: low, int: high) =
  [fzn_sched_value_at(pieces, low), fzn_sched_value_at(pieces, high)] ++ [
    pieces[3 * (k - side) - 1] + pieces[3 * (k - side)] * (pieces[3 * k - 2] - side)
  | k in 2..length(pieces) div 3 where pieces[3 * k - 2] in low + 1..high, side in 0..1
  ];
