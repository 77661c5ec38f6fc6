% Soft constraints by weight. Five bands share a rehearsal room for an evening. They cannot all have
% what they ask for, so each wish has a weight, and the least total weight is given up. Several
% small wishes can outweigh a large one; soft_by_priority.mzn shows how to prevent that.
include "sched.mzn";

enum Band = {Brass, Choir, Folk, Jazz, Rock};
array [Band] of int: hours = [2, 2, 1, 1, 2];

array [Band] of var 14..23: start;
array [Band] of var int: end = [start[b] + hours[b] | b in Band];

% The hard constraints.
constraint no_overlap(start, hours);
constraint forall (b in Band) (end[b] <= 23);

% A soft constraint is a constraint used as a Boolean.
enum Wish = {
  ChoirAfterWork, RockAfterWork, RockOverByNine, BrassBeforeTea, JazzLate, FolkNextToChoir,
  DrumsStayUp
};
array [Wish] of var bool: granted = [
  start[Choir] >= 18,
  start[Rock] >= 18,
  end[Rock] <= 21,
  end[Brass] <= 17,
  start[Jazz] >= 21,
  allen_relation(start[Folk], hours[Folk], start[Choir], hours[Choir], {allen_meets, allen_met_by}),
  end_at_start(start[Jazz], hours[Jazz], start[Rock], hours[Rock])
];
array [Wish] of int: weight = [6, 4, 5, 2, 3, 3, 4];

var int: regret = sum (w in Wish) (weight[w] * (not granted[w]));
solve minimize regret;

output [
  "\(start[b]):00 to \(end[b]):00  \(b)\n"
  | b in sort_by([b | b in Band], [fix(start[b]) | b in Band])
] ++ ["Given up: \(w), weight \(weight[w])\n" | w in Wish where not fix(granted[w])]
++ ["The wishes given up weigh \(regret).\n"];
