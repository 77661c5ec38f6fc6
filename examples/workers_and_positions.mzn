% Workers and positions. In a garage each repair needs a mechanic and a bay, and how long it takes
% depends on both. Mechanics do one repair at a time, bays hold one car, and only some bays will do
% for some repairs. Finish as early as possible. Times are minutes.
include "sched.mzn";

enum Repair = {Clutch, Exhaust, Brakes, Battery, Tyres};
enum Mechanic = {Master, Journeyman, Apprentice};
enum Bay = {Lift, Pit, Yard};

array [Repair] of int: book_time = [120, 60, 80, 20, 40];
array [Repair] of set of Mechanic: able =
  [{Master}, Mechanic, {Master, Journeyman}, Mechanic, Mechanic];
array [Repair] of set of Bay: suitable =
  [{Lift, Pit}, {Lift, Pit}, {Lift, Yard}, Bay, {Lift, Yard}];
array [Mechanic] of int: pace = [75, 100, 150];  % percent of the book time
array [Bay] of int: handicap = [0, 15, 25];  % minutes more than on the lift

array [Repair, Mechanic, Bay] of int: time = array3d(Repair, Mechanic, Bay, [
  book_time[r] * pace[m] div 100 + handicap[b] | r in Repair, m in Mechanic, b in Bay
]);

% Each repair is a task, and so is each way of doing it: by a mechanic, in a bay, and by a mechanic
% in a bay. The ways that are not taken are absent.
set of int: Minute = 0..240;
array [Repair] of var Minute: start;
array [Repair] of var min(time)..max(time): duration;
array [Repair, Mechanic] of var opt Minute: by;
array [Repair, Bay] of var opt Minute: at;
array [Repair, Mechanic, Bay] of var opt Minute: by_at;

% Alternatives nest. Both trees end in the same leaves, so they agree on the choice.
constraint forall (r in Repair) (
  sched_alternative(start[r], duration[r], by[r, ..], [duration[r] | m in Mechanic]) /\
  sched_alternative(start[r], duration[r], at[r, ..], [duration[r] | b in Bay]) /\
  forall (m in Mechanic) (
    sched_alternative(by[r, m], duration[r], by_at[r, m, ..], time[r, m, ..])
  ) /\
  forall (b in Bay) (sched_alternative(at[r, b], duration[r], by_at[r, .., b], time[r, .., b]))
);
constraint forall (r in Repair, m in Mechanic diff able[r]) (absent(by[r, m]));
constraint forall (r in Repair, b in Bay diff suitable[r]) (absent(at[r, b]));

% The middle layer gives each resource one task a repair, not one for each pairing.
constraint forall (m in Mechanic) (no_overlap(by[.., m], duration));
constraint forall (b in Bay) (no_overlap(at[.., b], duration));

var Minute: finish = max (r in Repair) (start[r] + duration[r]);
solve minimize finish;

output ["start  end\n"] ++ [
  show_int(5, start[r]) ++ show_int(5, start[r] + duration[r]) ++ "  \(r): \(m), \(b)\n"
  | r in sort_by([r | r in Repair], [fix(start[r]) | r in Repair]), m in Mechanic, b in Bay
  where occurs(fix(by_at[r, m, b]))
] ++ ["Every car is ready after \(finish) minutes.\n"];
