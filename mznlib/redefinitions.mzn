% The solver has no set variables: each becomes one Boolean per possible member.
include "nosets.mzn";

% MiniZinc 2.6 would otherwise pick the set-variable form for a constant set, and list its members.
predicate set_in_imp(var int: x, set of int: s, var bool: b) = set_in_reif(x, s, b);
