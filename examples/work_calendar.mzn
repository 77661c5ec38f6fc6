% A work calendar. A joiner builds three pieces of furniture and a finisher varnishes them. Building
% waits over lunch and overnight, but a coat of varnish must go on in one sitting. Finish as early
% as possible. Times are hours from Monday 00:00.
include "sched.mzn";

enum Piece = {Table, Dresser, Bench};
enum Worker = {Joiner, Finisher};

array [Piece, Worker] of int: work = [| 6, 3 | 9, 4 | 4, 2 |];  % hours at full speed
array [0..4] of string: weekday = array1d(0..4, ["Mon", "Tue", "Wed", "Thu", "Fri"]);

% Speed in percent: nothing before 08:00, then one speed until 12:00, lunch, and another from 13:00
% to 17:00.
function array [int, int] of int: week(array [int] of int: morning, array [int] of int: afternoon) =
  stepwise(
    [0] ++ [speed | day in 1..5, speed in [morning[day], 0, afternoon[day], 0]],
    [24 * day + hour | day in 0..4, hour in [8, 12, 13, 17]]
  );

% The joiner teaches on Tuesday, and so works at half speed. The finisher has Wednesday morning off.
any: joiner = week([100, 50, 100, 100, 100], [100, 50, 100, 100, 100]);
any: finisher = week([100, 100, 0, 100, 100], [100, 100, 100, 100, 100]);

set of int: Hour = 0..5 * 24;
array [Piece, Worker] of var Hour: start;
array [Piece, Worker] of var Hour: elapsed;  % the work, and the pauses in it

constraint forall (p in Piece) (
  intensity(start[p, Joiner], elapsed[p, Joiner], work[p, Joiner], joiner) /\
  forbid_start(start[p, Joiner], elapsed[p, Joiner], joiner) /\
  forbid_end(start[p, Joiner], elapsed[p, Joiner], joiner) /\
  intensity(start[p, Finisher], elapsed[p, Finisher], work[p, Finisher], finisher) /\
  forbid_extent(start[p, Finisher], elapsed[p, Finisher], finisher) /\
  end_before_start(start[p, Joiner], elapsed[p, Joiner], start[p, Finisher], elapsed[p, Finisher])
);
constraint forall (w in Worker) (no_overlap(start[.., w], elapsed[.., w]));

var Hour: finish = max (p in Piece) (start[p, Finisher] + elapsed[p, Finisher]);
solve minimize finish;

function string: clock(int: hour) =
  weekday[hour div 24] ++ if hour mod 24 < 10 then " 0" else " " endif ++ "\(hour mod 24):00";

output [
  clock(fix(start[p, w])) ++ " to " ++ clock(fix(start[p, w] + elapsed[p, w]))
  ++ "  \(w): \(p), \(work[p, w]) hours of work\n"
  | w in Worker, p in sort_by([p | p in Piece], [fix(start[p, w]) | p in Piece])
] ++ ["The last coat is on by " ++ clock(fix(finish)) ++ ".\n"];
