% Arrays of any shape and enums, as rows of numbers.
%
% These also let MiniZinc 2.6 use the library in `output`. It derives no fixed version of a function
% that calls array1d, arrayXd or an assert with a value. And it cannot print a named cumul function
% or list of needs unless the fixed versions that make it have no `let`, and between them call no
% standard function twice.

function array [int] of var int: fzn_sched_flat(array [$T] of var int: all) = array1d(all);

function array [int] of int: fzn_sched_flat(array [$T] of int: all) = [one | one in all];

function array [int] of var opt int: fzn_sched_flat_optional(array [$T] of var opt int: all) =
  array1d(all);

function array [int] of opt int: fzn_sched_flat_optional(array [$T] of opt int: all) =
  [one | one in all];

function int: fzn_sched_count(array [int] of var opt int: row) = length(row);

% An enum's member as a number. MiniZinc 2.6 lacks enum2int, and 2.10 warns of an implicit cast.
function int: fzn_sched_number($$E: member) = member;
function var int: fzn_sched_number(var $$E: member) = member;
function var opt int: fzn_sched_optional_number(var opt $$E: member) = member;

function array [int] of var int: fzn_sched_numbers(array [$T] of var $$E: members) =
  [fzn_sched_number(member) | member in members];

function array [int] of var int: fzn_sched_each(array [$T] of var opt int: start, var int: value) =
  [value | one in start];

% A value for each task, as numbers in one row.
function array [int] of var int: fzn_sched_along(
  string: caller, string: names, array [$T] of var opt int: start, array [$U] of var $$E: values
) =
  if fzn_sched_agree(caller, names, start, values) then fzn_sched_numbers(values) else [] endif;

function int: fzn_sched_first_index(array [$$E] of var opt int: values) =
  if length(values) = 0 then 1 else fzn_sched_number(min(index_set(values))) endif;
