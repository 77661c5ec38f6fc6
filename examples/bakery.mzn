% A morning in a bakery. Each batch is mixed, shaped, left to rise and baked in one of two ovens.
% Finish as early as possible. Times are minutes after 04:00.
include "alternative.mzn";
include "cumulative.mzn";
include "disjunctive.mzn";
include "disjunctive_opt.mzn";

enum Batch = {Baguettes, Brioche, Croissants, Focaccia, Rye, Sourdough};
enum Oven = {Deck, Fan};

int: bakers = 3;
array [Batch] of int: mixing = [15, 25, 20, 10, 15, 20];
array [Batch] of int: shaping = [25, 20, 40, 10, 15, 20];
array [Batch] of int: shapers = [2, 1, 3, 1, 2, 2];
array [Batch] of int: least_rise = [45, 60, 50, 30, 40, 70];
array [Batch] of int: most_rise = [60, 90, 70, 60, 50, 120];
array [Batch, Oven] of int: baking = [| 25, 35 | 40, 30 | 30, 20 | 20, 25 | 55, 70 | 45, 60 |];

set of int: Minute = 0..8 * 60;
array [Batch] of var Minute: mix;
array [Batch] of var Minute: shape;
array [Batch] of var Minute: bake;
array [Batch] of var min(baking)..max(baking): bake_time;
array [Batch, Oven] of var opt Minute: bake_in;  % absent for the oven that is not used
var Minute: finish;

constraint forall (b in Batch) (
  mix[b] + mixing[b] <= shape[b] /\
  shape[b] + shaping[b] + least_rise[b] <= bake[b] /\
  bake[b] <= shape[b] + shaping[b] + most_rise[b] /\
  bake[b] + bake_time[b] <= finish
);

% One mixer, a team of bakers, and one batch in an oven at a time.
constraint disjunctive(mix, mixing) :: "mixer";
constraint cumulative(shape, shaping, shapers, bakers) :: "bakers";
constraint forall (b in Batch) (alternative(bake[b], bake_time[b], bake_in[b, ..], baking[b, ..]));
constraint forall (o in Oven) (disjunctive(bake_in[.., o], baking[.., o]) :: "\(o) oven");

solve minimize finish;

function string: two_digits(int: n) = "\(n div 10)\(n mod 10)";
function string: clock(int: minute) =
  two_digits(4 + minute div 60) ++ ":" ++ two_digits(minute mod 60);

output ["mix    shape  bake\n"] ++ [
  join("  ", [clock(fix(t)) | t in [mix[b], shape[b], bake[b]]]) ++ "  \(b), \(o) oven\n"
  | b in sort_by([b | b in Batch], [fix(mix[b]) | b in Batch]), o in Oven
  where occurs(fix(bake_in[b, o]))
] ++ ["Everything is baked by " ++ clock(fix(finish)) ++ ".\n"];
