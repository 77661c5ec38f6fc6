"""The optima of some examples, found from their stories without MiniZinc."""

from functools import cache
from itertools import combinations, permutations, product
from math import inf


def batch_oven():
    # Heat, space, dry, least and most firing.
    wares = [
        (0, 3, 0, 7, 9), (0, 2, 4, 8, 10), (0, 3, 20, 6, 8), (1, 4, 0, 8, 10),
        (1, 2, 10, 9, 11), (2, 2, 6, 10, 12), (2, 3, 0, 11, 13), (2, 3, 24, 10, 12),
    ]  # fmt: skip
    changeover = [[1, 2, 3], [3, 1, 2], [5, 4, 1]]

    @cache
    def finish(left, free, last_heat):
        best = inf if left else free
        for batch in (batch for count in (1, 2, 3) for batch in combinations(left, count)):
            heats, space, dry, least, most = zip(*batch, strict=True)
            if len(set(heats)) > 1 or sum(space) > 6 or max(least) > min(most):
                continue
            start = max(*dry, 0 if last_heat is None else free + changeover[last_heat][heats[0]])
            if 30 - max(least) < start < 32:
                start = 32
            rest = tuple(ware for ware in left if ware not in batch)
            best = min(best, finish(rest, start + max(least), heats[0]))
        return best

    return finish(tuple(wares), 0, None)


def tank():
    """Tries every order of the deliveries and draws, several at once included."""
    # For each machine, its tasks as (minutes before the level changes, the change, minutes after).
    machines = [
        {(45, 50, 0), (60, 70, 0), (35, 40, 0), (50, 60, 0)},
        {(0, -80, 90), (0, -45, 70)},
        {(0, -30, 40), (0, -25, 35), (0, -55, 50)},
    ]

    @cache
    def finish(now, level, left, free):
        best = inf if any(left) else max(free)
        for tasks in product(*([None, *own] for own in left)):
            after = level + sum(task[1] for task in tasks if task)
            if not any(tasks) or not 10 <= after <= 100:
                continue
            earliest = max(now, *(free[m] + task[0] for m, task in enumerate(tasks) if task))
            # The only reason to wait is the sample, from 120 to 140.
            for time in {earliest, max(earliest, 140)}:
                if level >= 50 or now >= 140 or time <= 120:
                    rest = tuple(left[m] - {task} for m, task in enumerate(tasks))
                    busy = tuple(
                        time + task[2] if task else free[m] for m, task in enumerate(tasks)
                    )
                    best = min(best, finish(time, after, rest, busy))
        return best

    return finish(0, 40, tuple(map(frozenset, machines)), (0, 0, 0))


def work_calendar():
    hours = [24 * day + hour for day in range(5) for hour in (8, 9, 10, 11, 13, 14, 15, 16)]
    joiner = {hour: 50 if hour // 24 == 1 else 100 for hour in hours}
    finisher = {hour for hour in hours if not 48 <= hour < 60}
    pieces = [(6, 3), (9, 4), (4, 2)]

    def built(free, work):
        done = 0
        for hour in (hour for hour in hours if hour >= free):
            done += joiner[hour]
            if done >= 100 * work:
                return hour + 1
        return inf

    def varnished(free, work):
        sittings = (hour for hour in hours if finisher.issuperset(range(hour, hour + work)))
        return next((hour + work for hour in sittings if hour >= free), inf)

    def finish(building, varnishing):
        ready, free = {}, 0
        for piece in building:
            ready[piece] = free = built(free, piece[0])
        free = 0
        for piece in varnishing:
            free = varnished(max(free, ready[piece]), piece[1])
        return free

    return min(finish(one, two) for one in permutations(pieces) for two in permutations(pieces))


def earliness_tardiness():
    # Days, promised, mooring, refund, penalty.
    boats = [
        (5, 12, 20, 100, 40), (8, 14, 35, 300, 60), (3, 15, 10, 50, 15),
        (6, 30, 30, 150, 50), (4, 32, 15, 80, 25), (7, 33, 40, 400, 70),
    ]  # fmt: skip

    @cache
    def least(left, day):
        if not left or day > 50:
            return inf if left else 0
        costs = [least(left, day + 1)]
        for boat in left:
            days, promised, mooring, refund, penalty = boat
            late = day + days - promised
            own = refund + penalty * late if late > 0 else -mooring * late
            costs.append(own + least(left - {boat}, day + days))
        return min(costs)

    return least(frozenset(boats), 0)


def soft_by_priority():
    """The wishes refused on each level, compared as a tuple and not by weights."""
    hours = {"tonsils": 1, "hip": 3, "hernia": 2, "cataract": 1, "abscess": 1, "idle": 1}

    def refused(order):
        start = {name: 8 + sum(map(hours.get, order[:place])) for place, name in enumerate(order)}
        end = {name: start[name] + hours[name] for name in order}
        last = [name for name in order if name != "idle"][-1]
        levels = [
            [start["tonsils"] == 8, end["hernia"] <= 12, last == "abscess"],
            [end["hip"] <= 12, start["cataract"] >= 13, start["idle"] == 12],
            [start["hernia"] >= 13, end["abscess"] <= 14, end["cataract"] <= start["hip"]],
        ]
        return [wishes.count(False) for wishes in levels]

    return min(map(refused, permutations(hours)))
