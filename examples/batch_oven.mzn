% A batch oven. A pottery fires its pieces in one kiln. Pieces that need the same heat can share a
% firing if they fit on the shelves, and the door stays shut from its start to its end. Finish as
% early as possible. Times are hours.
include "sched.mzn";

enum Heat = {Bisque, Earthenware, Stoneware};
enum Ware = {Bowls, Jugs, Tiles, Planters, Vases, Mugs, Plates, Teapots};

int: shelves = 6;
array [Ware] of Heat: heat =
  [Bisque, Bisque, Bisque, Earthenware, Earthenware, Stoneware, Stoneware, Stoneware];
array [Ware] of int: space = [3, 2, 3, 4, 2, 2, 3, 3];
array [Ware] of int: dry = [0, 4, 20, 0, 10, 6, 0, 24];  % when it is ready to fire
array [Ware] of int: least_firing = [7, 8, 6, 8, 9, 10, 11, 10];
array [Ware] of int: most_firing = [9, 10, 8, 10, 11, 12, 13, 12];

% Between firings, from the row's heat to the column's. Cooling is slower than heating.
array [Heat, Heat] of int: changeover = [|
  1, 2, 3 |
  3, 1, 2 |
  5, 4, 1 |];
int: inspection = 30;
int: inspection_time = 2;

set of int: Hour = 0..96;
array [Ware] of var Hour: start;
array [Ware] of var min(least_firing)..max(most_firing): firing;

constraint forall (w in Ware) (start[w] >= dry[w] /\ firing[w] in least_firing[w]..most_firing[w]);

% The kiln's heat is a state function. Aligning both ends of each piece with its segment of that
% function makes the segment a batch. The inspector needs the kiln out of use.
any: needs = always_equal(start, firing, heat, true, true)
  ++ always_no_state(inspection, inspection_time);
constraint state_function(needs, changeover);
constraint cumul_at_most(pulse(start, firing, space), shelves);

var Hour: finish = max (w in Ware) (start[w] + firing[w]);
solve minimize finish;

output let { array [int, int] of opt int: batch = state_segments(needs, changeover) } in
["start  end\n"] ++ [
  show_int(5, deopt(batch[b, 1])) ++ show_int(5, deopt(batch[b, 2]))
  ++ "  \(to_enum(Heat, deopt(batch[b, 3]))): "
  ++ join(", ", [show(w) | w in Ware where fix(start[w]) = deopt(batch[b, 1])]) ++ "\n"
  | b in index_set_1of2(batch)
] ++ ["The last firing ends at hour \(finish).\n"];
