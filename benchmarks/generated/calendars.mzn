% A job shop whose machines keep shifts, with breaks and periods at half speed. A task waits out a
% break, unless it must run unbroken. Minimise the makespan.
include "sched.mzn";

int: jobs;
int: machines;
int: changes;
int: horizon;
set of int: Job = 1..jobs;
set of int: Machine = 1..machines;
set of int: Step = 1..machines;
array [Job, Step] of Machine: machine;
array [Job, Step] of int: work;
array [Job, Step] of bool: unbroken;
array [Machine, 1..changes] of int: change;
array [Machine, 1..changes + 1] of 0..100: speed;

array [Job, Step] of var 0..horizon: start :: add_to_output;
array [Job, Step] of var 0..horizon: duration :: add_to_output;
var 0..horizon: objective :: add_to_output =
  max (j in Job) (end_of(start[j, machines], duration[j, machines]));

constraint forall (j in Job, s in 2..machines) (
  end_before_start(start[j, s - 1], duration[j, s - 1], start[j, s], duration[j, s])
);
constraint forall (m in Machine) (
  let { any: calendar = stepwise(speed[m, ..], change[m, ..]) } in
  forall (j in Job, s in Step where machine[j, s] = m) (
    intensity(start[j, s], duration[j, s], work[j, s], calendar) /\
    forbid_start(start[j, s], duration[j, s], calendar) /\
    forbid_end(start[j, s], duration[j, s], calendar) /\
    if unbroken[j, s] then forbid_extent(start[j, s], duration[j, s], calendar) endif
  ) /\
  no_overlap(
    [start[j, s] | j in Job, s in Step where machine[j, s] = m],
    [duration[j, s] | j in Job, s in Step where machine[j, s] = m]
  )
);

solve minimize objective;
