"""A job shop with setup times between the families of its jobs."""

from collections.abc import Iterator
from random import Random

from benchmarks.generated import common
from benchmarks.generated.common import Data, Solution, Task


def generate(tasks: int, random: Random) -> Data:
    shop = common.job_shop(tasks, 1, 99, random)
    families = shop["machines"]
    longest_setup = 50
    return shop | {
        "families": families,
        "family": [random.randint(1, families) for _ in range(shop["jobs"])],
        "setup": common.transitions(families, 10, longest_setup, random),
        # Enough to run the jobs one after another.
        "horizon": sum(sum(job) + longest_setup for job in shop["work"]),
    }


def faults(data: Data, solution: Solution) -> Iterator[str]:
    jobs = [
        [
            Task(start, start + work, f"job {job} step {step}", family)
            for step, (start, work) in enumerate(zip(starts, works, strict=True), 1)
        ]
        for job, (starts, works, family) in enumerate(
            zip(solution["start"], data["work"], data["family"], strict=True), 1
        )
    ]
    yield from common.job_shop_faults(data, jobs)
    yield from common.wrong_objective(solution, max(job[-1].end for job in jobs))
