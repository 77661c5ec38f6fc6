% State functions. What tasks need of one is an array with five cells for each need: a code, the
% start and duration, and two states. So `++` joins needs.
%
% The code is 0 to 3 for always_equal and 4 to 7 for always_constant, which add 1 for an aligned
% start and 2 for an aligned end. It is 8 for always_in, and 9 for always_no_state.

int: fzn_sched_first_need = 7200;

function int: fzn_sched_alignment(bool: at_start, bool: at_end) =
  if at_start then 1 else 0 endif + if at_end then 2 else 0 endif;

function array [int] of var opt int: fzn_sched_need_cells(
  int: code, array [int] of var opt int: start, array [int] of var int: duration,
  array [int] of var int: low, array [int] of var int: high
) = [
  [fzn_sched_first_need + code, start[k], duration[k], low[k], high[k]][cell]
| k in 1..fzn_sched_count(start), cell in 1..5
];

function array [int] of var opt int: fzn_sched_needs(
  string: caller, int: code, array [$T] of var opt int: start, array [$T] of var int: duration,
  array [int] of var int: low, array [int] of var int: high
) =
  if fzn_sched_are_tasks(caller, start, duration) then
    fzn_sched_need_cells(code, fzn_sched_flat_optional(start), fzn_sched_flat(duration), low, high)
  else
    []
  endif;

function array [int] of var opt int: always_equal(
  array [$T] of var opt int: start, array [$T] of var int: duration, array [$T] of var $$S: state,
  bool: align_start, bool: align_end
) = fzn_sched_needs(
  "always_equal", fzn_sched_alignment(align_start, align_end), start, duration,
  fzn_sched_along("always_equal", "the starts and states", start, state), fzn_sched_each(start, 0)
);

function array [int] of var opt int: always_equal(
  array [$T] of var opt int: start, array [$T] of var int: duration, array [$T] of var $$S: state
) = always_equal(start, duration, state, false, false);

function array [int] of var opt int: always_equal(
  var opt int: start, var int: duration, var $$S: state, bool: align_start, bool: align_end
) = always_equal([start], [duration], [state], align_start, align_end);

function array [int] of var opt int: always_equal(
  var opt int: start, var int: duration, var $$S: state
) = always_equal(start, duration, state, false, false);

function array [int] of var opt int: always_constant(
  array [$T] of var opt int: start, array [$T] of var int: duration,
  bool: align_start, bool: align_end
) = fzn_sched_needs(
  "always_constant", 4 + fzn_sched_alignment(align_start, align_end), start, duration,
  fzn_sched_each(start, 0), fzn_sched_each(start, 0)
);

function array [int] of var opt int: always_constant(
  array [$T] of var opt int: start, array [$T] of var int: duration
) = always_constant(start, duration, false, false);

function array [int] of var opt int: always_constant(
  var opt int: start, var int: duration, bool: align_start, bool: align_end
) = always_constant([start], [duration], align_start, align_end);

function array [int] of var opt int: always_constant(var opt int: start, var int: duration) =
  always_constant(start, duration, false, false);

function array [int] of var opt int: always_in(
  array [$T] of var opt int: start, array [$T] of var int: duration,
  array [$T] of $$S: low, array [$T] of $$S: high
) = fzn_sched_needs(
  "always_in", 8, start, duration,
  fzn_sched_along("always_in", "the starts and states", start, low),
  fzn_sched_along("always_in", "the starts and states", start, high)
);

function array [int] of var opt int: always_in(
  var opt int: start, var int: duration, $$S: low, $$S: high
) = always_in([start], [duration], [low], [high]);

function array [int] of var opt int: always_no_state(
  array [$T] of var opt int: start, array [$T] of var int: duration
) = fzn_sched_needs(
  "always_no_state", 9, start, duration, fzn_sched_each(start, 1), fzn_sched_each(start, 0)
);

function array [int] of var opt int: always_no_state(var opt int: start, var int: duration) =
  always_no_state([start], [duration]);

function array [int] of int: fzn_sched_codes(string: caller, array [int] of int: code) =
  assert(
    fzn_sched_are_codes(code, fzn_sched_first_need..fzn_sched_first_need + 9),
    caller ++ ": the needs must be made of always_equal, always_constant, always_in and "
    ++ "always_no_state, joined by ++" ++ fzn_sched_fixed_conditions,
    [one - fzn_sched_first_need | one in code]
  );

predicate fzn_sched_state_function(
  array [int] of var opt int: needs, int: first_state, array [int] of int: transition
) =
  let {
    array [int] of int: code = fzn_sched_codes("state_function", fzn_sched_heads(needs, 5));
    array [int] of var bool: present = fzn_sched_flags(needs, 5, 2);
    array [int] of var int: start = fzn_sched_cells(needs, 5, 2);
    array [int] of var int: duration = fzn_sched_cells(needs, 5, 3);
    array [int] of var int: low = fzn_sched_cells(needs, 5, 4);
    array [int] of var int: high = fzn_sched_cells(needs, 5, 5);
    set of int: named = {k | k in index_set(code) where code[k] < 4};
    set of int: holders = {k | k in index_set(code) where code[k] < 8};
    set of int: limiters = index_set(code) diff holders;
    int: count = min([k | k in 0..length(transition) where k * k = length(transition)]);
    constraint forall (k in named) (
      assert(has_bounds(low[k]), "always_equal: a variable state needs bounds")
    );
    constraint forall (k in limiters where code[k] = 8) (
      assert(
        fix(low[k]) <= fix(high[k]),
        "always_in: the lowest state, \(fix(low[k])), is above the highest, \(fix(high[k]))"
      )
    );
    % Without a matrix, no state can serve always_constant better than one of these.
    set of int: mentioned = dom_array([0] ++ [low[k] | k in named union limiters]);
    set of int: states =
      if count > 0 then first_state..first_state + count - 1 else mentioned endif;
    constraint forall (k in named where is_fixed(low[k])) (
      assert(
        fix(low[k]) in states,
        "state_function: the state \(fix(low[k])) is not in the matrix, which covers \(states)"
      )
    );
  } in
  fzn_sched_state(
    [present[k] | k in holders], [start[k] | k in holders], [duration[k] | k in holders],
    [if k in named then low[k] else let { var states: free } in free endif | k in holders],
    [code[k] mod 2 = 1 | k in holders], [code[k] mod 4 >= 2 | k in holders],
    [present[k] | k in limiters], [start[k] | k in limiters], [duration[k] | k in limiters],
    [fix(low[k]) | k in limiters], [fix(high[k]) | k in limiters], first_state, transition
  );

predicate state_function(array [int] of var opt int: needs) =
  fzn_sched_state_function(needs, 0, []);

predicate state_function(array [int] of var opt int: needs, array [$$S, $$S] of int: transition) =
  let {
    constraint fzn_sched_is_transition("state_function", transition);
    constraint assert(length(transition) > 0, "state_function: the transition matrix is empty");
    constraint forall (
      a, b, c in index_set_1of2(transition)
      where transition[a, c] > transition[a, b] + transition[b, c]
    ) (
      abort(
        "state_function: the transitions break the triangle inequality: from \(a) to \(c) takes "
        ++ "\(transition[a, c]), but by way of \(b) only \(transition[a, b] + transition[b, c])"
      )
    );
  } in
  fzn_sched_state_function(needs, min(index_set_1of2(transition)), array1d(transition));

% For output. `rest` is the time that must part two segments of one state, for each need.
function array [int, int] of opt int: fzn_sched_segments(
  array [int] of opt int: needs, array [int] of int: rest
) =
  let {
    array [int] of int: code = fzn_sched_codes("state_segments", fzn_sched_heads(needs, 5));
    array [int] of opt int: cell = array1d(needs);
    set of int: active = {
      k | k in index_set(code)
      where code[k] < 8 /\ occurs(cell[5 * k - 3]) /\ deopt(cell[5 * k - 2]) > 0
    };
    array [int] of int: start = [
      if k in active then deopt(cell[5 * k - 3]) else 0 endif | k in index_set(code)
    ];
    array [int] of int: end = [start[k] + deopt(cell[5 * k - 2]) | k in index_set(code)];
    array [int] of int: edge = [
      time | time in {start[k] | k in active}
      where not exists (k in active where start[k] < time /\ time < end[k] + rest[k]) (
        time < end[k] \/ exists (j in active where code[j] < 4 /\ start[j] >= time) (
          start[j] < end[k] + rest[k] /\ cell[5 * j - 1] = cell[5 * k - 1]
        )
      )
    ];
    array [int] of set of int: members = [
      {
        k | k in active
        where edge[j] <= start[k] /\ if j < length(edge) then start[k] < edge[j + 1] else true endif
      }
    | j in index_set(edge)
    ];
  } in
  array2d(index_set(edge), 1..3, [
    [
      edge[j], max (k in members[j]) (end[k]),
      let { set of int: named = {k | k in members[j] where code[k] < 4} } in
      if card(named) > 0 then cell[5 * min(named) - 1] else <> endif
    ][column]
  | j in index_set(edge), column in 1..3
  ]);

function array [int, int] of opt int: state_segments(array [int] of opt int: needs) =
  fzn_sched_segments(needs, [0 | _ in 1..length(needs) div 5]);

function array [int, int] of opt int: state_segments(
  array [int] of opt int: needs, array [$$S, $$S] of int: transition
) =
  let {
    array [int] of int: code = fzn_sched_codes("state_segments", fzn_sched_heads(needs, 5));
    array [int] of int: own = array1d(
      index_set_1of2(transition), [transition[one, one] | one in index_set_1of2(transition)]
    );
  } in
  fzn_sched_segments(
    needs, [if code[k] < 4 then own[deopt(needs[5 * k - 1])] else 0 endif | k in index_set(code)]
  );

function array [int, int] of opt int: state_segments(array [int] of var opt int: needs) =
  state_segments(fzn_sched_fixed(needs));

function array [int, int] of opt int: state_segments(
  array [int] of var opt int: needs, array [$$S, $$S] of int: transition
) = state_segments(fzn_sched_fixed(needs), transition);
