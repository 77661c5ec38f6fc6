% Each task runs within its window on one of several machines. A change of family takes time and
% costs money. Minimise the cost.
include "sched.mzn";

int: tasks;
int: machines;
int: families;
set of int: Task = 1..tasks;
set of int: Machine = 1..machines;
set of int: Family = 1..families;
array [Task] of Family: family;
array [Task, Machine] of int: duration;
array [Task] of int: release;
array [Task] of int: deadline;
array [Family, Family] of int: setup;
array [Family, Family] of int: cost;

set of int: Time = 0..max(deadline);
array [Task] of var Time: start :: add_to_output;
array [Task] of var min(duration)..max(duration): taken;
array [Task, Machine] of var opt Time: start_on :: add_to_output;
array [Machine, Task] of var 0..tasks: seq;
var int: objective :: add_to_output = sum (m in Machine) (setup_cost(seq[m, ..], family, cost));

constraint forall (t in Task) (
  start[t] >= release[t] /\
  end_of(start[t], taken[t]) <= deadline[t] /\
  sched_alternative(start[t], taken[t], start_on[t, ..], duration[t, ..])
);
constraint forall (m in Machine) (
  no_overlap(seq[m, ..], start_on[.., m], duration[.., m], family, setup)
);

solve minimize objective;
