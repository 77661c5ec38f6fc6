% The solver has no set variables: each becomes one Boolean per possible member.
include "nosets.mzn";
