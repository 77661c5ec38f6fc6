% Classical planning by table constraints. A library's goods lift moves one floor at a time and
% holds two trolleys. Get three trolleys to their floors, with one action in each step.
%
% The model asks for a plan of a given length. plan.py tries longer and longer ones:
%   python examples/plan.py examples/planning_tables.mzn
include "table.mzn";

int: steps;

enum Floor = {Basement, Lobby, Gallery};
enum Trolley = {Atlases, Novels, Returns};
enum Place = On(Floor) ++ {InLift};
enum Action = {Up, Down} ++ Load(Trolley) ++ Unload(Trolley);

int: room = 2;
array [Trolley] of Floor: origin = [Basement, Basement, Gallery];
array [Trolley] of Floor: goal = [Gallery, Lobby, Basement];

% The state variables, before the first step and after each.
array [0..steps] of var Floor: lift;
array [0..steps] of var 0..room: aboard;
array [0..steps, Trolley] of var Place: place;
array [1..steps] of var Action: action;

constraint lift[0] = Lobby /\ aboard[0] = 0;
constraint forall (t in Trolley) (place[0, t] = On(origin[t]) /\ place[steps, t] = On(goal[t]));

% A table holds numbers, so members of different enums go in by their codes.
function int: code($$E: member) = member;
function var int: code(var $$E: member) = member;

% Each state variable has a table of (action, value before, value after). Its rows hold the
% preconditions, the effects, and the rule that other actions change nothing. One table prunes far
% more than an implication for each action would.
function array [int, int] of int: rows(int: width, array [int] of int: cells) =
  array2d(1..length(cells) div width, 1..width, cells);

any: lift_rows = rows(3, [
  cell | a in Action, old, new in Floor where code(new) - code(old) = (a = Up) - (a = Down),
  cell in [code(a), code(old), code(new)]
]);
any: aboard_rows = rows(3, [
  cell | a in Action, old, new in 0..room
  where new - old = sum (t in Trolley) ((a = Load(t)) - (a = Unload(t))),
  cell in [code(a), old, new]
]);
% A trolley gets on or off where the lift is, so its table has the lift's floor as well.
function array [int, int] of int: trolley_rows(Trolley: t) = rows(4, [
  cell | a in Action, floor in Floor, old, new in Place
  where if a = Load(t) then old = On(floor) /\ new = InLift
    elseif a = Unload(t) then old = InLift /\ new = On(floor)
    else old = new endif,
  cell in [code(a), code(floor), code(old), code(new)]
]);

constraint forall (s in 1..steps) (
  let { var int: act = code(action[s]); var int: from = code(lift[s - 1]) } in
  table([act, from, code(lift[s])], lift_rows) /\
  table([act, aboard[s - 1], aboard[s]], aboard_rows) /\
  forall (t in Trolley) (
    table([act, from, code(place[s - 1, t]), code(place[s, t])], trolley_rows(t))
  )
);

solve satisfy;

output [show_int(2, s) ++ "  \(action[s]), at \(lift[s])\n" | s in 1..steps];
