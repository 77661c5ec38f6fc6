% A job shop with no global constraint, so that any solver takes it. The data is random.
int: jobs;
int: machines;
set of int: Job = 1..jobs;
set of int: Step = 1..machines;
array [Job, Step] of 1..machines: machine;
array [Job, Step] of int: duration;

array [Job, Step] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall (j in Job, s in Step) (
  start[j, s] + duration[j, s] <= if s < machines then start[j, s + 1] else makespan endif
);
constraint forall (j, k in Job where j < k, s, t in Step where machine[j, s] = machine[k, t]) (
  start[j, s] + duration[j, s] <= start[k, t] \/ start[k, t] + duration[k, t] <= start[j, s]
);

solve :: int_search(array1d(start) ++ [makespan], smallest, indomain_min) minimize makespan;
