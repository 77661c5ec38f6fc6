% A job shop with setup times between the families of its jobs. Minimise the makespan.
include "sched.mzn";

int: jobs;
int: machines;
int: families;
int: horizon;
set of int: Job = 1..jobs;
set of int: Machine = 1..machines;
set of int: Step = 1..machines;
set of int: Family = 1..families;
array [Job, Step] of Machine: machine;
array [Job, Step] of int: work;
array [Job] of Family: family;
array [Family, Family] of int: setup;

array [Job, Step] of var 0..horizon: start :: add_to_output;
array [Machine, Job] of var 0..jobs: seq;
var 0..horizon: objective :: add_to_output =
  max (j in Job) (end_of(start[j, machines], work[j, machines]));

constraint forall (j in Job, s in 2..machines) (
  end_before_start(start[j, s - 1], work[j, s - 1], start[j, s], work[j, s])
);
constraint forall (m in Machine) (
  no_overlap(
    seq[m, ..],
    [start[j, s] | j in Job, s in Step where machine[j, s] = m],
    [work[j, s] | j in Job, s in Step where machine[j, s] = m],
    family, setup
  )
);

solve minimize objective;
