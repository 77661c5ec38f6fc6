% Earliness and tardiness. A boatyard has one slipway and six boats promised for certain days. A
% boat finished early pays for a mooring. One finished late costs a fixed refund, and more for each
% day. Spend as little as possible, even if the slipway has to stand idle.
include "sched.mzn";

enum Boat = {Avocet, Curlew, Dunlin, Fulmar, Gannet, Petrel};

array [Boat] of int: days = [5, 8, 3, 6, 4, 7];
array [Boat] of int: promised = [12, 14, 15, 30, 32, 33];
array [Boat] of int: mooring = [20, 35, 10, 30, 15, 40];  % a day early
array [Boat] of int: refund = [100, 300, 50, 150, 80, 400];  % once, if late at all
array [Boat] of int: penalty = [40, 60, 15, 50, 25, 70];  % a day late

% The cost by the day of finishing: it falls to 0 on the promised day, rises from there, and jumps
% one day later. A time given twice marks the jump.
function array [int, int] of int: cost_curve(Boat: b) = piecewise(
  [-mooring[b], penalty[b], refund[b], penalty[b]],
  [promised[b], promised[b] + 1, promised[b] + 1],
  promised[b], 0
);

array [Boat] of var 0..50: start;
array [Boat] of var int: cost = [end_eval(start[b], days[b], cost_curve(b)) | b in Boat];

constraint no_overlap(start, days);

solve minimize sum(cost);

output ["start  end  due  cost\n"] ++ [
  show_int(5, start[b]) ++ show_int(5, start[b] + days[b]) ++ show_int(5, promised[b])
  ++ show_int(6, cost[b]) ++ "  \(b)\n"
  | b in sort_by([b | b in Boat], [fix(start[b]) | b in Boat])
] ++ ["Moorings and refunds come to \(sum(cost)).\n"];
