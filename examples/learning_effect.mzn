% A learning effect. A new technician services six bicycles, and gets quicker with each. How long a
% bicycle takes therefore depends on how many came before it. Keep the customers waiting, past the
% times they were given, as little as possible. Times are minutes.
include "sched.mzn";

enum Bicycle = {Racer, Tandem, Folder, Tourer, Cargo, Roadster};
set of int: Turn = 1..card(Bicycle);

array [Bicycle] of int: practised_time = [30, 60, 20, 40, 50, 20];
array [Bicycle] of int: brought_in = [0, 0, 45, 30, 0, 120];
array [Bicycle] of int: collected = [150, 200, 100, 180, 280, 220];
array [Turn] of int: slowness = [180, 150, 130, 120, 110, 100];  % percent of the practised time

set of int: Minute = 0..420;
set of int: Length = min(practised_time)..2 * max(practised_time);

% The same day twice: once by bicycle, and once as the first, second, third... piece of work.
array [Bicycle] of var Minute: start;
array [Bicycle] of var Length: duration;
array [Turn] of var Minute: turn_start;
array [Turn] of var Length: turn_duration;
array [Bicycle] of var Turn: turn;

constraint forall (t in Turn where t > 1) (
  end_before_start(turn_start[t - 1], turn_duration[t - 1], turn_start[t], turn_duration[t])
);

% Each bicycle has the times of one turn, and `turn` says which. None is absent, so 0 is never used.
constraint isomorphism(turn_start, turn_duration, start, duration, turn, 0);
constraint forall (b in Bicycle) (
  start[b] >= brought_in[b] /\
  duration[b] = [practised_time[b] * slowness[t] div 100 | t in Turn][turn[b]]
);

% Implied by the turns, but it lets the solver reason on the bicycles directly.
constraint no_overlap(start, duration);

array [Bicycle] of var int: wait = [max(0, start[b] + duration[b] - collected[b]) | b in Bicycle];
solve minimize sum(wait);

output ["start  end  wait\n"] ++ [
  show_int(5, start[b]) ++ show_int(5, start[b] + duration[b]) ++ show_int(6, wait[b])
  ++ "  \(b), \(duration[b]) minutes for a job of \(practised_time[b])\n"
  | t in Turn, b in Bicycle where fix(turn[b]) = t
] ++ ["Customers wait \(sum(wait)) minutes in all.\n"];
