% Point algebra, Allen's interval algebra, and simple and disjunctive temporal constraints.
% Each holds if a point or task is absent, and each may stand under any connective.

enum PointRelation = {point_before, point_equals, point_after};

enum AllenRelation = {
  allen_before, allen_meets, allen_overlaps, allen_finished_by, allen_contains, allen_starts,
  allen_equals,
  allen_started_by, allen_during, allen_finishes, allen_overlapped_by, allen_met_by, allen_after
};

% `signs` holds 1 for x < y, 2 for x = y and 3 for x > y.
predicate fzn_sched_compare(var int: x, var int: y, set of int: signs) =
  if 1 in signs /\ 3 in signs then
    2 in signs \/ x < y \/ x > y
  elseif card(signs) = 0 then
    false
  else
    if not (3 in signs) then x + (not (2 in signs)) <= y endif
    /\ if not (1 in signs) then y + (not (2 in signs)) <= x endif
  endif;

predicate point_relation(var opt int: a, var opt int: b, set of PointRelation: relations) =
  let { var int: x = fzn_sched_value(a); var int: y = fzn_sched_value(b) } in
  occurs(a) /\ occurs(b) -> fzn_sched_compare(x, y, {fzn_sched_number(one) | one in relations});

predicate point_relation(var opt int: a, var opt int: b, PointRelation: relation) =
  point_relation(a, b, {relation});

% For each relation, how a's start compares with b's start and b's end, and then a's end with each.
array [AllenRelation, 1..4] of int: fzn_sched_allen_signs = array2d(AllenRelation, 1..4, [
  1, 1, 1, 1,  1, 1, 2, 1,  1, 1, 3, 1,  1, 1, 3, 2,  1, 1, 3, 3,  2, 1, 3, 1,
  2, 1, 3, 2,
  2, 1, 3, 3,  3, 1, 3, 1,  3, 1, 3, 2,  3, 1, 3, 3,  3, 2, 3, 3,  3, 3, 3, 3
]);

% What the relations have in common is stated outright. Only if that admits others are those ruled
% out one by one, so a convex set needs no disjunction.
predicate allen_relation(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  set of AllenRelation: relations
) =
  let {
    var int: a = fzn_sched_value(a_start);
    var int: b = fzn_sched_value(b_start);
    array [1..4] of var int: left = [a, a, a + a_duration, a + a_duration];
    array [1..4] of var int: right = [b, b + b_duration, b, b + b_duration];
    array [1..4] of set of int: common = [
      {fzn_sched_allen_signs[one, pair] | one in relations} | pair in 1..4
    ];
  } in
  occurs(a_start) /\ occurs(b_start) -> a_duration > 0 /\ b_duration > 0
  /\ forall (pair in 1..4) (fzn_sched_compare(left[pair], right[pair], common[pair]))
  /\ forall (
    other in AllenRelation diff relations
    where forall (pair in 1..4) (fzn_sched_allen_signs[other, pair] in common[pair])
  ) (
    exists (pair in 1..4) (
      fzn_sched_compare(
        left[pair], right[pair], common[pair] diff {fzn_sched_allen_signs[other, pair]}
      )
    )
  );

predicate allen_relation(
  var opt int: a_start, var int: a_duration, var opt int: b_start, var int: b_duration,
  AllenRelation: relation
) = allen_relation(a_start, a_duration, b_start, b_duration, {relation});

% b - a is one of `distances`, which may have gaps and infinite ends.
predicate temporal_distance(var opt int: a, var opt int: b, set of int: distances) =
  let {
    var int: distance = fzn_sched_value(b) - fzn_sched_value(a);
    array [int] of int: edge = set_to_ranges(distances);
    int: count = length(edge) div 2;
  } in
  occurs(a) /\ occurs(b) -> if count = 0 then
    false
  else
    if edge[1] > -infinity then distance >= edge[1] endif
    /\ if edge[2 * count] < infinity then distance <= edge[2 * count] endif
    /\ forall (k in 1..count - 1) (distance <= edge[2 * k] \/ distance >= edge[2 * k + 1])
  endif;
