% Rescheduling. A print shop has handed out the day's plan when, at minute 50, its press jams and
% will be down for 40 minutes. Repair the plan: move as few steps as possible, and then by as few
% minutes as possible.
include "sched.mzn";

enum Job = {Posters, Menus, Leaflets, Tickets, Catalogue};
enum Machine = {Press, Cutter, Packer};  % every job visits them in this order

array [Job, Machine] of int: minutes = [|
  30, 15, 10 |
  20, 25, 15 |
  35, 20, 20 |
  15, 30, 10 |
  40, 25, 30 |];
array [Job, Machine] of int: planned = [|
    0,  30,  45 |
   30,  50,  75 |
   50,  95, 120 |
  100, 125, 165 |
  130, 180, 215 |];
int: now = 50;
int: repair = 40;
int: van_leaves = 270;

array [Job, Machine] of var 0..van_leaves: start;

% The shop's usual rules.
constraint forall (j in Job, m in Machine where m > Press) (
  let { Machine: earlier = enum_prev(Machine, m) } in
  end_before_start(start[j, earlier], minutes[j, earlier], start[j, m], minutes[j, m])
);
constraint forall (m in Machine) (no_overlap(start[.., m], minutes[.., m]));
constraint forall (j in Job) (start[j, Packer] + minutes[j, Packer] <= van_leaves);

% The disruption. What has begun stays as it is, and nothing else can move into the past.
any: press_works = stepwise([1, 0, 1], [now, now + repair]);
constraint forall (j in Job) (forbid_extent(start[j, Press], minutes[j, Press], press_works));
constraint forall (j in Job, m in Machine) (
  if planned[j, m] < now then start[j, m] = planned[j, m] else start[j, m] >= now endif
);

var int: moved = sum (j in Job, m in Machine) (start[j, m] != planned[j, m]);
var int: shift = sum (j in Job, m in Machine) (abs(start[j, m] - planned[j, m]));
int: more_than_any_shift = length(planned) * van_leaves + 1;

% The old plan is no longer a solution, but most of it still holds, so search starts from it.
solve :: warm_start(array1d(start), array1d(planned)) minimize more_than_any_shift * moved + shift;

output ["  was  now\n"] ++ [
  show_int(5, planned[j, m])
  ++ if fix(start[j, m]) = planned[j, m] then "     " else show_int(5, start[j, m]) endif
  ++ "  \(m): \(j)\n"
  | m in Machine, j in sort_by([j | j in Job], [fix(start[j, m]) | j in Job])
] ++ ["\(moved) steps move, by \(shift) minutes in all.\n"];
