% Setups. A paint works mixes eight orders in one vat. Changing colour means washing the vat, which
% takes time and solvent, most of all from dark to light. Meet every deadline with the least
% solvent. Times are minutes into the shift.
include "sched.mzn";

enum Colour = {White, Yellow, Red, Black};
enum Order = {Ceilings, Clinic, Taxis, Diggers, Barns, Postboxes, Railings, Pianos};

array [Order] of Colour: colour = [White, White, Yellow, Yellow, Red, Red, Black, Black];
array [Order] of int: mixing = [40, 30, 35, 45, 50, 25, 30, 40];
array [Order] of int: release = [0, 180, 0, 60, 0, 0, 0, 120];
array [Order] of int: deadline = [150, 480, 300, 480, 480, 200, 240, 480];

% From the row's colour to the column's.
array [Colour, Colour] of int: washing = [|
   0,  5,  5,  5 |
  20,  0,  5,  5 |
  35, 25,  0,  5 |
  50, 40, 30,  0 |];
array [Colour, Colour] of int: litres = [|
   0,  1,  1,  1 |
   6,  0,  2,  1 |
  12,  9,  0,  2 |
  20, 15, 10,  0 |];

array [Order] of var 0..max(deadline): start;
array [Order] of var 0..card(Order): vat;  % the sequence: each order's position in it

constraint forall (o in Order) (start[o] >= release[o] /\ start[o] + mixing[o] <= deadline[o]);
constraint no_overlap(vat, start, mixing, colour, washing);

var int: solvent = setup_cost(vat, colour, litres);
solve minimize solvent;

output ["start  end  due\n"] ++ [
  show_int(5, start[o]) ++ show_int(5, start[o] + mixing[o]) ++ show_int(5, deadline[o])
  ++ "  \(o), \(colour[o])\n"
  | o in sequence_order(vat)
] ++ ["Washing takes \(solvent) litres of solvent.\n"];
