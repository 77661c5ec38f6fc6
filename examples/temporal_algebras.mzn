% Temporal algebras. A parcel went missing from a station office, and the witnesses remember how
% things stood to one another better than they remember the clock. How long, at most, was the
% office left unwatched between the clerk's going and the porter's coming? Times are minutes after
% 18:00.
include "sched.mzn";

enum Event = {ClerkIn, TrainIn, Shower, PhoneCall, PorterIn};

set of int: Minute = 0..120;
array [Event] of var Minute: start;
array [Event] of var 1..max(Minute): duration;
array [Event] of var Minute: end = [start[e] + duration[e] | e in Event];
var Minute: bell;  % an instant, not an interval

predicate stands(Event: a, set of AllenRelation: relations, Event: b) =
  allen_relation(start[a], duration[a], start[b], duration[b], relations);

% Allen's relations between intervals. A set of them says that the witness is not sure which.
% "The train came in while I was at the desk, and was still there when I left."
constraint stands(ClerkIn, {allen_overlaps}, TrainIn);
% "The call was over before I left, or I left as I hung up."
constraint stands(PhoneCall, {allen_during, allen_finishes}, ClerkIn);
% "It rained all through the call."
constraint stands(Shower, {allen_contains}, PhoneCall);
% "I came into the office out of the rain, or just as it stopped."
constraint stands(Shower, {allen_overlaps, allen_meets}, PorterIn);

% Relations between points.
% "The church bell rang after the train came, and not after the porter did."
constraint point_relation(bell, start[TrainIn], point_after);
constraint point_relation(bell, start[PorterIn], {point_before, point_equals});

% Simple distances, each a single range. The bell rings on the half hour.
constraint temporal_distance(0, start[ClerkIn], 0..0);
constraint temporal_distance(start[PhoneCall], end[PhoneCall], 10..15);
constraint temporal_distance(start[Shower], end[Shower], 20..45);
constraint temporal_distance(start[PorterIn], end[PorterIn], 30..infinity);
constraint temporal_distance(0, bell, {30, 60, 90});

% Disjunctive distances. It was either the 18:20 or the 18:50, up to five minutes late, and it
% either made a short stop or waited for a connection.
constraint temporal_distance(0, start[TrainIn], 20..25 union 50..55);
constraint temporal_distance(start[TrainIn], end[TrainIn], 2..4 union 15..20);

% A disjunction over different pairs. "I saw the train leave, or else I heard the bell, no more than
% five minutes before I went in."
constraint temporal_distance(end[TrainIn], start[PorterIn], 0..5)
  \/ temporal_distance(bell, start[PorterIn], 0..5);

var int: unwatched = start[PorterIn] - end[ClerkIn];
solve maximize unwatched;

function string: clock(int: minute) =
  "\(18 + minute div 60):\(minute mod 60 div 10)\(minute mod 10)";

output [
  clock(fix(start[e])) ++ " to " ++ clock(fix(end[e])) ++ "  \(e)\n" | e in Event
] ++ [
  "The bell rang at " ++ clock(fix(bell)) ++ ".\n",
  "The office was unwatched for at most \(unwatched) minutes.\n"
];
