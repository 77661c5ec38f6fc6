% Soft constraints by priority. Five operations share a theatre. Wishes are clinical, the staff's or
% mere conveniences, and no number of lesser wishes makes up for one of a higher level. Within a
% level, grant as many as possible.
include "sched.mzn";

enum Operation = {Tonsils, Hip, Hernia, Cataract, Abscess};
array [Operation] of int: hours = [1, 3, 2, 1, 1];

array [Operation] of var 8..17: start;
array [Operation] of var int: end = [start[o] + hours[o] | o in Operation];

% The hard constraints.
constraint no_overlap(start, hours);
constraint forall (o in Operation) (end[o] <= 17);

enum Level = {Clinical, Staff, Convenience};  % the most important first
enum Wish = {
  ChildFirst, DiabeticByNoon, InfectionLast,
  HipSurgeonByNoon, EyeSurgeonAfterOne, LunchBreak,
  HerniaAfterLunch, AbscessHomeByTwo, CataractBeforeHip
};
array [Wish] of Level: level =
  [Clinical, Clinical, Clinical, Staff, Staff, Staff, Convenience, Convenience, Convenience];
array [Wish] of var bool: granted = [
  start[Tonsils] = 8,
  end[Hernia] <= 12,
  forall (o in Operation where o != Abscess) (end[o] <= start[Abscess]),
  end[Hip] <= 12,
  start[Cataract] >= 13,
  forall (o in Operation) (end[o] <= 12 \/ start[o] >= 13),
  start[Hernia] >= 13,
  end[Abscess] <= 14,
  end_before_start(start[Cataract], hours[Cataract], start[Hip], hours[Hip])
];

array [Level] of var int: refused =
  [sum (w in Wish where level[w] = l) (not granted[w]) | l in Level];

% One wish weighs more than all those of the lower levels together, so a single objective compares
% the levels in order.
function int: weight(Level: l) = 1 + sum (w in Wish where level[w] > l) (weight(level[w]));
solve minimize sum (l in Level) (weight(l) * refused[l]);

output [
  show_int(2, start[o]) ++ ":00 to " ++ show_int(2, end[o]) ++ ":00  \(o)\n"
  | o in sort_by([o | o in Operation], [fix(start[o]) | o in Operation])
] ++ [
  "\(l) wishes refused: \(refused[l])"
  ++ concat([", \(w)" | w in Wish where level[w] = l /\ not fix(granted[w])]) ++ "\n"
  | l in Level
];
