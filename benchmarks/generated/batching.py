"""Jobs pass a preparation machine, then an oven that bakes one family at a time, in batches."""

from collections.abc import Iterator
from random import Random

from benchmarks.generated import common
from benchmarks.generated.common import Data, Solution, Task


def generate(tasks: int, random: Random) -> Data:
    jobs = max(1, tasks // 2)
    families = common.machine_count(tasks) - 1
    longest_transition = 20
    usual_baking = [random.randint(30, 70) for _ in range(families)]
    family = [random.randint(1, families) for _ in range(jobs)]
    least = [usual_baking[kind - 1] + random.randint(-10, 10) for kind in family]
    # Jobs arrive about twice as fast as the oven can take them.
    release = [random.randint(0, 12 * jobs) for _ in range(jobs)]
    preparation = [random.randint(5, 25) for _ in range(jobs)]
    return {
        "jobs": jobs,
        "families": families,
        "capacity": 20,
        "family": family,
        "release": release,
        "size": [random.randint(2, 10) for _ in range(jobs)],
        "preparation": preparation,
        "least_baking": least,
        "most_baking": [time + random.randint(5, 25) for time in least],
        "transition": common.transitions(families, 5, longest_transition, random),
        # Enough to bake each job alone.
        "horizon": max(release) + sum(preparation) + sum(least) + longest_transition * jobs,
    }


def faults(data: Data, solution: Solution) -> Iterator[str]:
    prepared = []
    # Jobs with the same times and family form a batch. Any other overlap is a clash of batches.
    loads: dict[Task, int] = {}
    for job in range(data["jobs"]):
        prepare, bake, baking = (solution[key][job] for key in ("prepare", "bake", "baking"))
        ready = prepare + data["preparation"][job]
        prepared.append(Task(prepare, ready, f"preparing job {job + 1}"))
        if prepare < data["release"][job]:
            yield f"job {job + 1} is prepared before its release"
        if bake < ready:
            yield f"job {job + 1} is baked before it is prepared"
        if not data["least_baking"][job] <= baking <= data["most_baking"][job]:
            yield f"job {job + 1} may not bake for {baking}"
        batch = Task(bake, bake + baking, f"the batch at {bake}", data["family"][job])
        loads[batch] = loads.get(batch, 0) + data["size"][job]
    for batch, load in loads.items():
        if load > data["capacity"]:
            yield f"{batch.name} overfills the oven"
    yield from common.clashes(prepared)
    yield from common.clashes(loads, data["transition"])
    yield from common.outside(loads, data["horizon"])
    yield from common.wrong_objective(solution, sum(solution["bake"]) + sum(solution["baking"]))
