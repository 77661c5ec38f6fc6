"""The results as Markdown."""

from statistics import fmean, geometric_mean

from benchmarks.instances import Instance
from benchmarks.runs import OWN, Run

SHIFT_SECONDS = 0.5
PROVED = ("optimal", "infeasible")

Result = tuple[Instance, dict[str, Run]]


def runs_header() -> str:
    return header(
        "instance",
        "published",
        "solver",
        "status",
        "makespan",
        "bound",
        "first s",
        "solve s",
        "wall s",
        "MB",
    )


def run_row(instance: Instance, solver: str, run: Run) -> str:
    bounds = dict.fromkeys(str(bound) for bound in (instance.lower, instance.upper) if bound)
    times = (run.first_seconds, run.solve_seconds, run.wall_seconds)
    seconds = [None if value is None else f"{value:.2f}" for value in times]
    return row(
        instance.name,
        "..".join(bounds),
        solver,
        run.status,
        run.objective,
        run.bound,
        *seconds,
        run.peak_bytes >> 20,
    )


def summary(results: list[Result], time_limit: float) -> str:
    """For each suite and each family in it, a row for each solver and for the best peer."""
    groups: dict[str, list[Result]] = {}
    for result in results:
        groups.setdefault(result[0].suite, []).append(result)
        groups.setdefault(f"{result[0].suite}/{result[0].family}", []).append(result)
    solvers = list(results[0][1])
    peers = [solver for solver in solvers if solver.partition(":")[0] != OWN]
    teams = {solver: [solver] for solver in solvers} | ({"best peer": peers} if peers[1:] else {})
    lines = [header("instances", "solver", "proved", "time to proof", "gap")]
    for title, group in groups.items():
        lines += [
            row(title, name, *_scores(group, team, time_limit)) for name, team in teams.items()
        ]
    return "\n".join(lines)


def _scores(results: list[Result], team: list[str], time_limit: float) -> list[str | None]:
    """The best of the team on each instance that some member did not refuse."""
    times, gaps, proved = [], [], 0
    for instance, runs in results:
        members = [solver for solver in team if runs[solver].status != "refused"]
        if not members:
            continue
        proofs = [runs[solver].solve_seconds for solver in members if runs[solver].status in PROVED]
        proved += bool(proofs)
        times.append(min(proofs, default=2 * time_limit))
        known = [gap for solver in members if (gap := _gap(instance, runs, solver)) is not None]
        gaps += [min(known)] if known else []
    return [
        f"{proved} of {len(times)}",
        f"{shifted_mean(times):.2f} s" if times else None,
        f"{fmean(gaps):.1%}" if gaps else None,
    ]


def _gap(instance: Instance, runs: dict[str, Run], solver: str) -> float | None:
    known = [value for value in (instance.upper, *(r.objective for r in runs.values())) if value]
    if not known:
        return None
    own = runs[solver].objective
    return 1.0 if own is None else own / min(known) - 1


def shifted_mean(times: list[float]) -> float:
    return geometric_mean(seconds + SHIFT_SECONDS for seconds in times) - SHIFT_SECONDS


def header(*titles: str) -> str:
    return row(*titles) + "\n" + row(*["---"] * len(titles))


def row(*cells: object) -> str:
    texts = ("" if cell is None else str(cell).replace("|", "\\|") for cell in cells)
    return f"| {' | '.join(texts)} |"
