% Crews. Three riggers set up a festival. Each job is at some position on the site
% and needs a crew, whose members must walk there from their last jobs. A larger crew is quicker.
% Finish as early as possible. Times are minutes.
include "sched.mzn";

enum Rigger = {Climber, Electrician, Labourer};
enum Position = {Gate, Stage, Field};
enum Job = {Fence, Roof, Lights, Marquee, Generator};

array [Job] of Position: position = [Gate, Stage, Stage, Field, Field];
array [Job] of set of Rigger: must_attend = [{}, {Climber}, {Electrician}, {}, {Electrician}];
array [Job] of set of int: crew_sizes = [1..2, 2..3, 1..2, 2..3, 1..1];
array [Job] of int: effort = [60, 90, 40, 60, 25];  % minutes, shared out among the crew
array [Position, Position] of int: walk = [|
   0, 10, 15 |
  10,  0,  8 |
  15,  8,  0 |];

set of int: Minute = 0..180;
array [Job] of var Minute: start;
array [Job] of var 1..max(effort): duration;
array [Job] of var 1..card(Rigger): crew;
array [Rigger, Job] of var opt Minute: joins;  % absent if the rigger is not in that crew
array [Rigger, Job] of var 0..card(Job): round;  % each rigger's sequence of jobs

constraint forall (j in Job) (
  crew[j] in crew_sizes[j] /\
  duration[j] = [effort[j] div size | size in 1..card(Rigger)][crew[j]] /\
  % As many riggers as the crew has, all with the job's own times.
  sched_alternative(start[j], duration[j], joins[.., j], [duration[j] | r in Rigger], crew[j]) /\
  forall (r in must_attend[j]) (presence_of(joins[r, j]))
);
constraint end_before_start(start[Roof], duration[Roof], start[Lights], duration[Lights]);

% A job's type in the sequence is its position, so the transition time is the walk.
constraint forall (r in Rigger) (no_overlap(round[r, ..], joins[r, ..], duration, position, walk));

% Everybody comes in by the gate, and the electrician starts the generator before the lights.
constraint forall (j in Job) (start[j] >= walk[Gate, position[j]]);
constraint before(round[Electrician, ..], Generator, Lights);

var Minute: finish = max (j in Job) (start[j] + duration[j]);
solve minimize finish;

output [
  "\(r)\n" ++ concat([
    show_int(5, start[j]) ++ show_int(5, start[j] + duration[j])
    ++ "  \(j) at the \(position[j]), crew of \(crew[j])\n"
    | j in sequence_order(round[r, ..])
  ])
  | r in Rigger
] ++ ["The site is ready after \(finish) minutes.\n"];
