"""The results as Markdown."""

from statistics import fmean, geometric_mean

from benchmarks.instances import Instance
from benchmarks.runs import Run

SHIFT_SECONDS = 0.5
PROVED = ("optimal", "infeasible")


def runs_header() -> str:
    return _header(
        "instance", "published", "solver", "status", "makespan", "bound", "solve s", "wall s"
    )


def run_row(instance: Instance, solver: str, run: Run) -> str:
    bounds = dict.fromkeys(str(bound) for bound in (instance.lower, instance.upper) if bound)
    seconds = f"{run.solve_seconds:.2f}", f"{run.wall_seconds:.2f}"
    return _row(
        instance.name, "..".join(bounds), solver, run.status, run.objective, run.bound, *seconds
    )


def summary(results: list[tuple[Instance, dict[str, Run]]], time_limit: float) -> str:
    """A row per solver, over the instances that it did not refuse."""
    lines = [_header("solver", "proved", "time to proof", "gap")]
    for solver in results[0][1]:
        taken = [result for result in results if result[1][solver].status != "refused"]
        own = [runs[solver] for _, runs in taken]
        proved = sum(run.status in PROVED for run in own)
        times = [run.solve_seconds if run.status in PROVED else 2 * time_limit for run in own]
        gaps = [gap for result in taken if (gap := _gap(*result, solver)) is not None]
        lines.append(
            _row(
                solver,
                f"{proved} of {len(own)}",
                f"{_shifted_mean(times):.2f} s" if times else None,
                f"{fmean(gaps):.1%}" if gaps else None,
            )
        )
    return "\n".join(lines)


def _gap(instance: Instance, runs: dict[str, Run], solver: str) -> float | None:
    known = [value for value in (instance.upper, *(r.objective for r in runs.values())) if value]
    if not known:
        return None
    own = runs[solver].objective
    return 1.0 if own is None else own / min(known) - 1


def _shifted_mean(times: list[float]) -> float:
    return geometric_mean(seconds + SHIFT_SECONDS for seconds in times) - SHIFT_SECONDS


def _header(*titles: str) -> str:
    return _row(*titles) + "\n" + _row(*["---"] * len(titles))


def _row(*cells: object) -> str:
    texts = ("" if cell is None else str(cell).replace("|", "\\|") for cell in cells)
    return f"| {' | '.join(texts)} |"
