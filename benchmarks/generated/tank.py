"""A line of four stages with a tank between each two. A task draws from the tank before its stage
when it starts, and fills the one after when it ends."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from benchmarks.generated import common
from benchmarks.generated.common import Data, Solution, Task

STAGES = 4
TANKS = STAGES - 1
MACHINES_A_STAGE = 2


def generate(tasks: int, random: Random) -> Data:
    """Tasks are drawn in an order in which they can run one after another, and then shuffled."""
    safety = [random.randint(5, 15) for _ in range(TANKS)]
    capacity = [low + random.randint(60, 70) for low in safety]
    initial = [low + random.randint(0, 30) for low in safety]
    level = dict(enumerate(initial, 1))
    load = dict.fromkeys(range(1, STAGES * MACHINES_A_STAGE + 1), 0)
    rows: list[tuple[int, ...]] = []
    while len(rows) < tasks:
        stage = random.randrange(STAGES)
        source, target = stage, (stage + 1) % STAGES  # 0 is no tank
        amount = random.randint(20, 60)
        if source and level[source] - amount < safety[source - 1]:
            continue
        if target and level[target] + amount > capacity[target - 1]:
            continue
        for tank, change in ((source, -amount), (target, amount)):
            if tank:
                level[tank] += change
        own = range(stage * MACHINES_A_STAGE + 1, (stage + 1) * MACHINES_A_STAGE + 1)
        machine = min(own, key=load.__getitem__)
        # Time follows volume, so no one stage is the bottleneck that settles the makespan.
        duration = amount + random.randint(-10, 10)
        load[machine] += duration
        rows.append((machine, duration, source, target, amount))
    random.shuffle(rows)
    names = ("machine", "duration", "source", "target", "amount")
    return {
        "tasks": tasks,
        "machines": len(load),
        "tanks": TANKS,
        "safety": safety,
        "capacity": capacity,
        "initial": initial,
        "horizon": sum(load.values()),
    } | {name: [row[column] for row in rows] for column, name in enumerate(names)}


def faults(data: Data, solution: Solution) -> Iterator[str]:
    tasks = [
        Task(start, start + duration, f"task {number}")
        for number, (start, duration) in enumerate(
            zip(solution["start"], data["duration"], strict=True), 1
        )
    ]
    for machine in range(1, data["machines"] + 1):
        yield from common.clashes(
            task for task, own in zip(tasks, data["machine"], strict=True) if own == machine
        )
    for tank, level in enumerate(data["initial"], 1):
        change: Counter[int] = Counter()
        for task, source, target, amount in zip(
            tasks, data["source"], data["target"], data["amount"], strict=True
        ):
            change[task.start] -= amount * (source == tank)
            change[task.end] += amount * (target == tank)
        for time in sorted(change):
            level += change[time]
            if not data["safety"][tank - 1] <= level <= data["capacity"][tank - 1]:
                yield f"tank {tank} holds {level} at {time}"
    yield from common.outside(tasks, data["horizon"])
    yield from common.wrong_objective(solution, max(task.end for task in tasks))
