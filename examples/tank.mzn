% A tank. A dairy's pasteuriser empties each tanker's milk into a tank when it has finished with it,
% and two lines take all that a product needs when they start on it. The tank must neither overflow
% nor uncover its stirrer. Finish as early as possible. Times are minutes, and volumes hectolitres.
include "sched.mzn";

enum Tanker = {HillFarm, Meadows, Riverside, Valley};
enum Product = {Cheddar, Brie, Yoghurt, Kefir, Custard};

int: capacity = 100;
int: safety_level = 10;
int: first_level = 40;
array [Tanker] of int: delivered = [50, 70, 40, 60];
array [Tanker] of int: pasteurising = [45, 60, 35, 50];
array [Product] of int: used = [80, 45, 30, 25, 55];
array [Product] of int: making = [90, 70, 40, 35, 50];
array [1..2] of set of Product: line = [{Cheddar, Brie}, {Yoghurt, Kefir, Custard}];
int: sampling = 120;
int: sampling_time = 20;

set of int: Minute = 0..480;
array [Tanker] of var Minute: pasteurise;
array [Product] of var Minute: make;

constraint no_overlap(pasteurise, pasteurising);
constraint forall (own in line) (no_overlap([make[p] | p in own], [making[p] | p in own]));

% The level is a cumul function: a sum of steps up and down.
any: level = cumul_constant(first_level)
  ++ step_at_end(pasteurise, pasteurising, delivered)
  ++ step_at_start(make, making, array1d(Product, [-used[p] | p in Product]));
constraint cumul_range(level, safety_level, capacity);

% The laboratory samples from a tap half way up.
constraint always_in(level, sampling, sampling_time, capacity div 2, capacity);

var Minute: finish = max (p in Product) (make[p] + making[p]);
constraint forall (t in Tanker) (pasteurise[t] + pasteurising[t] <= finish);
solve minimize finish;

function string: row(var int: start, int: duration, string: text) =
  show_int(5, start) ++ show_int(5, fix(start) + duration) ++ "  " ++ text ++ "\n";

output ["start  end\n"]
++ [row(pasteurise[t], pasteurising[t], "pasteurise \(t)") | t in Tanker]
++ [row(make[p], making[p], "make \(p)") | p in Product]
++ ["\n from   to  level\n"]
++ let { array [int, int] of int: stretch = cumul_segments(level, 0, fix(finish)) } in [
  row(stretch[s, 1], stretch[s, 2] - stretch[s, 1], show_int(5, stretch[s, 3]))
  | s in index_set_1of2(stretch)
] ++ ["Everything is made after \(finish) minutes.\n"];
