% Jobs pass a preparation machine, then an oven. A batch is of one family, and goes in and comes
% out together. Minimise the total completion time.
include "sched.mzn";

int: jobs;
int: families;
int: capacity;
int: horizon;
set of int: Job = 1..jobs;
set of int: Family = 1..families;
array [Job] of Family: family;
array [Job] of int: release;
array [Job] of int: size;
array [Job] of int: preparation;
array [Job] of int: least_baking;
array [Job] of int: most_baking;
array [Family, Family] of int: transition;

array [Job] of var 0..horizon: prepare :: add_to_output;
array [Job] of var 0..horizon: bake :: add_to_output;
array [Job] of var min(least_baking)..max(most_baking): baking :: add_to_output;
var int: objective :: add_to_output = sum (j in Job) (end_of(bake[j], baking[j]));

constraint forall (j in Job) (
  prepare[j] >= release[j] /\
  baking[j] in least_baking[j]..most_baking[j] /\
  end_before_start(prepare[j], preparation[j], bake[j], baking[j]) /\
  end_of(bake[j], baking[j]) <= horizon
);
constraint no_overlap(prepare, preparation);
constraint cumul_at_most(pulse(bake, baking, size), capacity);
constraint state_function(always_equal(bake, baking, family, true, true), transition);

solve minimize objective;
