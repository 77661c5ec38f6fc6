% Search phases, and how hard to reason on one constraint.

function ann: search_phase(array [$T] of var opt int: start, array [$T] of var int: duration) =
  assert(
    fzn_sched_are_tasks("search_phase", start, duration), "",
    fzn_sched_interval_phase(
      fzn_sched_presences(array1d(start)), fzn_sched_values(array1d(start)), array1d(duration)
    )
  );

function ann: search_phase(array [$$T] of var int: position) =
  fzn_sched_sequence_phase(array1d(position));

annotation inference_low;
annotation inference_basic;
annotation inference_medium;
annotation inference_extended;
