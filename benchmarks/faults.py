"""Find answers that cannot be right."""

from benchmarks.instances import Instance
from benchmarks.runs import Run
from benchmarks.verify import InvalidScheduleError, verified_makespan


def faults(instance: Instance, runs: dict[str, Run]) -> list[str]:
    """Failed runs, invalid schedules, and lower bounds above a makespan that someone reached."""
    found = []
    lower: dict[str, float | None] = {"the published bound": instance.lower}
    reached = {"the published schedule": instance.upper}
    for solver, run in runs.items():
        if run.status == "error":
            found.append(f"{solver} failed: {run.error}")
        lower[solver] = _proved_bound(run)
        if run.schedule is None:
            continue
        try:
            makespan = verified_makespan(instance.family, instance.data(), run.schedule)
        except InvalidScheduleError as fault:
            found.append(f"{solver} gave an invalid schedule: {fault}")
            continue
        reached[solver] = makespan
        if run.objective is None or run.objective < makespan:
            found.append(f"{solver} claims {run.objective} for a schedule that ends at {makespan}")
    for prover, bound in lower.items():
        claim = "no schedule exists" if bound == float("inf") else f"none ends before {bound}"
        found += [
            f"{prover} says {claim}, but {finder} reaches {end}"
            for finder, end in reached.items()
            if bound is not None and end is not None and end < bound
        ]
    return [f"{instance.name}: {fault}" for fault in found]


def _proved_bound(run: Run) -> float | None:
    if run.status == "infeasible":
        return float("inf")
    return run.objective if run.status == "optimal" else run.bound
