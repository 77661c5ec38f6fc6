% What sched.mzn sends to the solver. A task is a presence, a start and a duration. Except in a
% precedence and an evaluation, no duration may be negative, not even an absent task's.
%
% `pieces` is a function of time as rows (from, offset, slope): from that time up to the next row's,
% its value at t is offset + slope * t. The first row's time is ignored.
% `position` is a sequence: 0 for an absent task, and for the others 1, 2, ... in some order.

% If both are present, a's start or end, plus the delay, is no later than b's start or end.
predicate fzn_sched_precedence(
  var bool: a_present, var int: a_start, var int: a_duration, bool: from_end,
  var bool: b_present, var int: b_start, var int: b_duration, bool: to_end,
  var int: delay
);

% The function's value at the task's start (part 0), end (1) or duration (2).
predicate fzn_sched_evaluate(
  var bool: present, var int: start, var int: duration,
  int: part, array [int] of int: pieces, int: if_absent, var int: result
);

% If the task is present, the step function's sum over it, divided by the granularity and rounded
% down, is its size.
predicate fzn_sched_intensity(
  var bool: present, var int: start, var int: duration,
  var int: size, array [int] of int: pieces, int: granularity
);

% The step function is not 0 at the task's start (part 0), just before its end (1), or during it (2).
predicate fzn_sched_forbid(
  var bool: present, var int: start, var int: duration, int: part, array [int] of int: pieces
);

% As fzn_sched_span, but an absent parent may have any duration.
predicate fzn_sched_cover(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

% A present parent has `count` present children, at least one, all with its start and duration.
% An absent parent has none. `count` is never negative.
predicate fzn_sched_choose(
  var bool: parent_present, var int: parent_start, var int: parent_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  var int: count
);

% The present tasks of a and b pair off, with equal times. `partner` has the place in a of each
% present task of b, and 0 for the others.
predicate fzn_sched_isomorphism(
  array [int] of var bool: a_present, array [int] of var int: a_start,
  array [int] of var int: a_duration,
  array [int] of var bool: b_present, array [int] of var int: b_start,
  array [int] of var int: b_duration,
  array [int] of var int: partner
);

predicate fzn_sched_sequence(array [int] of var int: position, array [int] of var bool: present);

% The tasks run one after another in the order of the sequence. Kinds count from 1, and `transition`
% is a square matrix, row by row, of the least time from a task to the next (`direct`) or to every
% later one.
predicate fzn_sched_no_overlap(
  array [int] of var int: position,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition, bool: direct
);

% Of any two present tasks, one ends at least its transition time before the other starts.
predicate fzn_sched_transitions(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of int: kind, array [int] of int: transition
);

% If both are present, task a comes before task b, with nothing between if `adjacent`.
% Tasks count from 1; 0 stands for the beginning as a, and for the end as b.
predicate fzn_sched_order(array [int] of var int: position, int: a, int: b, bool: adjacent);

% `result` is the value of the task just after (`next`) or just before this one.
predicate fzn_sched_neighbour(
  array [int] of var int: position, array [int] of var int: value,
  int: task, bool: next, int: if_none, int: if_absent, var int: result
);

% A cumul function is a sum. Each present element adds its height while its task runs (shape 0),
% from its start on (1), from its end on (2), from a time that is no task's (3), or always (4).
% The sum is never negative, and always from `low` to `high`.
predicate fzn_sched_cumul_range(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  var int: low, var int: high
);

% During each present window, the sum is from its `low` to its `high`.
predicate fzn_sched_cumul_windows(
  array [int] of int: shape, array [int] of var bool: present, array [int] of var int: start,
  array [int] of var int: duration, array [int] of var int: height,
  array [int] of var bool: window_present, array [int] of var int: window_start,
  array [int] of var int: window_duration, array [int] of var int: low, array [int] of var int: high
);

% There are disjoint segments of time, each with a state, and `transition` apart. Each holder lies
% in one segment of its state, and shares its start or end if aligned. Each limiter meets only
% segments with a state from its `low` to its `high`. An absent or empty task asks nothing.
% `transition` is empty, or a square matrix over the states from `first_state`.
predicate fzn_sched_state(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: state, array [int] of bool: align_start, array [int] of bool: align_end,
  array [int] of var bool: limiter_present, array [int] of var int: limiter_start,
  array [int] of var int: limiter_duration, array [int] of int: low, array [int] of int: high,
  int: first_state, array [int] of int: transition
);

annotation fzn_sched_interval_phase(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

annotation fzn_sched_sequence_phase(array [int] of var int: position);
