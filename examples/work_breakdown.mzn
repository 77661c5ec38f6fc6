% A work breakdown with optional parts. A cafe closes for a refit, and three fitters have twelve
% days. The kitchen must be done, and the terrace may be. There are two ways to do the floor, and
% some jobs are extras. Choose the work that adds most value, less the takings lost while closed.
include "sched.mzn";

enum Work = {
  Refit,
    Kitchen, Plumbing, Units, Dishwasher,
    Floor,
      Sanding,
      Tiling, Screed, Tiles,
    Terrace, Decking, Awning
};

% The tree. A group spans its parts, and a choice is done in exactly one of its ways.
array [Work] of set of Work: parts = [
  if w = Refit then {Kitchen, Floor, Terrace}
  elseif w = Kitchen then {Plumbing, Units, Dishwasher}
  elseif w = Floor then {Sanding, Tiling}
  elseif w = Tiling then {Screed, Tiles}
  elseif w = Terrace then {Decking, Awning}
  else {} endif
  | w in Work
];
set of Work: choices = {Floor};
set of Work: extras = {Dishwasher, Terrace, Awning};
set of Work: jobs = {w | w in Work where card(parts[w]) = 0};

% Only the leaves have days and fitters of their own.
array [Work] of int: days =    [0, 0, 3, 4, 2, 0, 3, 0, 2, 3, 0, 4, 2];
array [Work] of int: fitters = [0, 0, 1, 2, 1, 0, 1, 0, 2, 2, 0, 2, 2];
array [Work] of int: value =   [0, 0, 20, 30, 9, 0, 8, 22, 0, 0, 0, 25, 6];
int: team = 3;
int: lost_a_day = 4;

set of int: Day = 0..12;
array [Work] of var opt Day: start;  % absent for work that is left out
array [Work] of var Day: duration;

constraint presence_of(start[Refit]) /\ start_of(start[Refit], duration[Refit]) = 0;
constraint forall (w in Work) (
  let {
    array [int] of var opt Day: part_start = [start[p] | p in parts[w]];
    array [int] of var Day: part_duration = [duration[p] | p in parts[w]];
  } in
  if w in jobs then
    duration[w] = days[w]
  elseif w in choices then
    sched_alternative(start[w], duration[w], part_start, part_duration)
  else
    sched_span(start[w], duration[w], part_start, part_duration) /\
    forall (p in parts[w] diff extras) (presence_of(start[w]) -> presence_of(start[p]))
  endif
);

% A precedence binds only if both sides are done, and may join groups as well as jobs.
predicate in_order(Work: a, Work: b, int: delay) =
  end_before_start(start[a], duration[a], start[b], duration[b], delay);
constraint in_order(Plumbing, Units, 0) /\ in_order(Units, Dishwasher, 0);
constraint in_order(Plumbing, Floor, 0) /\ in_order(Decking, Awning, 0);
constraint in_order(Screed, Tiles, 2);  % screed has to dry

constraint cumul_at_most(
  pulse([start[w] | w in jobs], [days[w] | w in jobs], [fitters[w] | w in jobs]), team
);

var int: gain =
  sum (w in Work) (value[w] * presence_of(start[w])) - lost_a_day * duration[Refit];
solve maximize gain;

function string: outline(Work: w, string: indent) =
  if occurs(fix(start[w])) then
    indent ++ "\(w): days \(deopt(fix(start[w]))) to \(deopt(fix(start[w])) + fix(duration[w]))\n"
    ++ concat([outline(p, indent ++ "  ") | p in parts[w]])
  else
    indent ++ "\(w): left out\n"
  endif;

output [outline(Refit, ""), "The refit gains \(gain).\n"];
