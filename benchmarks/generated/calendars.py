"""A job shop whose machines keep shifts. Time is in quarters of an hour."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, count
from random import Random

from benchmarks.generated import common
from benchmarks.generated.common import Data, Solution, Task

DAY = 96
FULL_SPEED = 100
# Every day has a stretch at least this long at full speed, so any task fits somewhere unbroken.
LONGEST_WORK = 24

# When each period of a day begins, and its speed.
Day = list[tuple[int, int]]


def generate(tasks: int, random: Random) -> Data:
    shop = common.job_shop(tasks, 2, LONGEST_WORK, random)
    # Every job visits one half of the shop before the other. Free routes are easy at 50 tasks.
    for route in shop["machine"]:
        route.sort(key=lambda machine: 2 * machine > shop["machines"])
    days = [_working_day(random) for _ in range(shop["machines"])]
    shop["unbroken"] = [[random.random() < 0.25 for _ in job] for job in shop["work"]]
    day_count = 3 * _days_needed(shop, days) // 2 + 1
    return shop | {
        "horizon": day_count * DAY,
        "changes": day_count * len(days[0]),
        "change": [[n * DAY + time for n in range(day_count) for time, _ in day] for day in days],
        "speed": [[0] + [speed for _, speed in day] * day_count for day in days],
    }


def _working_day(random: Random) -> Day:
    """Two shifts, each followed by a break, then a night at half speed or at rest."""
    lengths = [random.randint(0, 8)]
    for _ in range(2):
        lengths += [random.randint(LONGEST_WORK, 32), random.randint(2, 4)]
    lengths.append(random.randint(8, DAY - 1 - sum(lengths)))
    speeds = [FULL_SPEED, 0, FULL_SPEED, 0, random.choice([0, 50, 50]), 0]
    return list(zip(accumulate(lengths), speeds, strict=True))


def _days_needed(shop: Data, days: list[Day]) -> int:
    """By a schedule that takes the jobs in turn and runs each task unbroken at full speed."""
    job_free = [0] * shop["jobs"]
    machine_free = [0] * shop["machines"]
    for step in range(shop["machines"]):
        for job in range(shop["jobs"]):
            machine, work = shop["machine"][job][step] - 1, shop["work"][job][step]
            shifts = [(days[machine][k][0], days[machine][k + 1][0]) for k in (0, 2)]
            start = next(
                time
                for time in count(max(job_free[job], machine_free[machine]))
                if any(begin <= time % DAY <= end - work for begin, end in shifts)
            )
            job_free[job] = machine_free[machine] = start + work
    return max(job_free) // DAY + 1


def faults(data: Data, solution: Solution) -> Iterator[str]:
    jobs: list[list[Task]] = []
    for job in range(data["jobs"]):
        jobs.append([])
        for step, machine in enumerate(data["machine"][job]):
            start, duration = solution["start"][job][step], solution["duration"][job][step]
            task = Task(start, start + duration, f"job {job + 1} step {step + 1}")
            jobs[-1].append(task)
            speeds = [
                data["speed"][machine - 1][bisect_right(data["change"][machine - 1], time)]
                for time in range(task.start, task.end)
            ]
            if sum(speeds) // FULL_SPEED != data["work"][job][step]:
                yield f"{task.name} does the wrong amount of work"
            elif 0 in (speeds[0], speeds[-1]):
                yield f"{task.name} starts or ends in a break"
            elif data["unbroken"][job][step] and 0 in speeds:
                yield f"{task.name} is interrupted"
    yield from common.job_shop_faults(data, jobs)
    yield from common.wrong_objective(solution, max(job[-1].end for job in jobs))
