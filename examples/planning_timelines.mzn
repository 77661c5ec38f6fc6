% Planning by synchronised timelines. Two vans carry parcels, each on its own roads, so some parcels
% change vans at the depot. Every van and parcel has a timeline: a path through its own automaton,
% with one move in each step. Loading and unloading are moves of two timelines at once, and moves
% that share no timeline can be made in the same step.
%
% The model asks for a plan of a given length. plan.py tries longer and longer ones:
%   python examples/plan.py examples/planning_timelines.mzn
include "table.mzn";

int: steps;

enum Town = {Harbour, Depot, Village};
enum Van = {Coast, Hills};
enum Parcel = {Rope, Cheese, Paint};

array [Van] of set of Town: serves = [{Harbour, Depot}, {Depot, Village}];
array [Van] of Town: garage = [Depot, Depot];
array [Parcel] of Town: origin = [Harbour, Village, Depot];
array [Parcel] of Town: goal = [Village, Harbour, Village];

enum Place = At(Town) ++ In(Van);
enum VanMove = {Wait} ++ DriveTo(Town) ++ Load(Parcel) ++ Unload(Parcel);
enum ParcelMove = {Rest} ++ Board(Van) ++ Alight(Van);

array [Van, 0..steps] of var Town: town;
array [Van, 1..steps] of var VanMove: van_move;
array [Parcel, 0..steps] of var Place: place;
array [Parcel, 1..steps] of var ParcelMove: parcel_move;

% The automata are tables of arcs. A table holds numbers, which `arc` makes of the enums' members.
function array [int] of int: arc($$S: state, $$M: move, $$S: next) = [state, move, next];
function array [int] of var int: arc(var $$S: state, var $$M: move, var $$S: next) =
  [state, move, next];
function array [int, int] of int: arcs(array [int] of int: cells) =
  array2d(1..length(cells) div 3, 1..3, cells);

function array [int, int] of int: van_arcs(Van: v) = arcs([
  cell | old, new in serves[v], move in VanMove
  where if old = new then not (move in DriveTo(Town)) else move = DriveTo(new) endif,
  cell in arc(old, move, new)
]);
any: parcel_arcs = arcs(
  [cell | here in Place, cell in arc(here, Rest, here)] ++
  [cell | v in Van, t in serves[v], cell in arc(At(t), Board(v), In(v))] ++
  [cell | v in Van, t in serves[v], cell in arc(In(v), Alight(v), At(t))]
);

constraint forall (v in Van) (
  town[v, 0] = garage[v] /\
  forall (s in 1..steps) (table(arc(town[v, s - 1], van_move[v, s], town[v, s]), van_arcs(v)))
);
constraint forall (p in Parcel) (
  place[p, 0] = At(origin[p]) /\ place[p, steps] = At(goal[p]) /\
  forall (s in 1..steps) (table(arc(place[p, s - 1], parcel_move[p, s], place[p, s]), parcel_arcs))
);

% Synchronisation: a shared move is made on both timelines or on neither, and in one town.
constraint forall (v in Van, p in Parcel, s in 1..steps) (
  (van_move[v, s] = Load(p) <-> parcel_move[p, s] = Board(v)) /\
  (van_move[v, s] = Unload(p) <-> parcel_move[p, s] = Alight(v)) /\
  (van_move[v, s] = Load(p) -> place[p, s - 1] = At(town[v, s])) /\
  (van_move[v, s] = Unload(p) -> place[p, s] = At(town[v, s]))
);

% A van with time to spare should wait, not drive about.
solve minimize sum (move in van_move) (move != Wait);

output [
  show_int(2, s) ++ "  "
  ++ join("; ", ["\(v): \(van_move[v, s])" | v in Van where fix(van_move[v, s]) != Wait]) ++ "\n"
  | s in 1..steps
];
