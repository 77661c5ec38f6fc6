% Tasks on machines draw from one tank when they start and fill another when they end. Each tank
% stays between its safety level and its capacity. Minimise the makespan.
include "sched.mzn";

int: tasks;
int: machines;
int: tanks;
int: horizon;
set of int: Task = 1..tasks;
set of int: Machine = 1..machines;
set of int: Tank = 1..tanks;
array [Task] of Machine: machine;
array [Task] of int: duration;
array [Task] of 0..tanks: source;  % 0 is no tank
array [Task] of 0..tanks: target;
array [Task] of int: amount;
array [Tank] of int: safety;
array [Tank] of int: capacity;
array [Tank] of int: initial;

array [Task] of var 0..horizon: start :: add_to_output;
var 0..horizon: objective :: add_to_output = max (t in Task) (end_of(start[t], duration[t]));

constraint forall (m in Machine) (
  let { set of Task: own = {t | t in Task where machine[t] = m} } in
  no_overlap([start[t] | t in own], [duration[t] | t in own])
);
constraint forall (k in Tank) (
  let {
    set of Task: fill = {t | t in Task where target[t] = k};
    set of Task: draw = {t | t in Task where source[t] = k};
  } in
  cumul_range(
    cumul_constant(initial[k])
    ++ step_at_end([start[t] | t in fill], [duration[t] | t in fill], [amount[t] | t in fill])
    ++ step_at_start([start[t] | t in draw], [duration[t] | t in draw], [-amount[t] | t in draw]),
    safety[k], capacity[k]
  )
);

solve minimize objective;
