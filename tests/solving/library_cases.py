"""Seeded random uses of the FlatZinc predicates behind sched.mzn."""

from itertools import product

import random_parts as parts


def task(case, optional=0.4, varying=0.4, shortest=0, slack=4):
    arrays = parts.tasks(case, 1, 5, optional, varying, shortest, slack=slack)
    return [array[0] for array in arrays]


def function(case, values, slopes=(0,)):
    times = sorted(case.random.sample(range(-3, 8), case.random.randint(0, 4)))
    rows = [(t, case.random.choice(values), case.random.choice(slopes)) for t in [0, *times]]
    return [cell for row in rows for cell in row]


def evaluation(case):
    pieces = function(case, range(-3, 4), [-2, -1, 0, 1, 1, 3])
    result = case.between(case.random.randint(-8, 0), case.random.randint(0, 8))
    part, if_absent = case.random.randrange(3), case.random.randint(-2, 2)
    case.post("fzn_sched_evaluate", *task(case, slack=8), part, pieces, if_absent, result)


def calendar(case):
    presence, start, _ = task(case, slack=7)
    duration = case.between(0, 6) if case.random.random() < 0.8 else case.random.randint(0, 4)
    granularity = case.random.randint(1, 4)
    pieces = function(case, [0, granularity, case.random.randint(0, granularity)])
    if case.random.random() < 0.7:
        size = parts.amount(case, 0, 3, 0.5)
        case.post("fzn_sched_intensity", presence, start, duration, size, pieces, granularity)
    for part in case.random.sample(range(3), case.random.randint(0, 2)):
        case.post("fzn_sched_forbid", presence, start, duration, part, pieces)
    if not case.constraints or case.random.random() < 0.3:
        precedence(case, [presence, start, duration], task(case, varying=0))


def calendar_machine(case, origin=0):
    """A crowded machine. Most of its tasks keep one calendar, and some another or none."""
    random, tasks = case.random, []
    granularity = random.randint(1, 3)
    speeds = [0, granularity, granularity, random.randint(1, granularity)]
    shared, other = function(case, speeds), function(case, speeds)
    for pieces in (shared, other):
        pieces[::3] = [origin + time for time in pieces[::3]]
    for _ in range(random.randint(2, 4)):
        presence = parts.boolean(case, fixed=0) if random.random() < 0.3 else True
        release = origin + random.randint(-1, 1)
        start = case.between(release, release + random.randint(2, 5))
        pieces = shared if random.random() < 0.9 else other
        if paced := random.random() < 0.7:
            duration = case.between(random.randint(0, 1), random.randint(2, 4))
            size = random.choice([0, 1, 1, 1, 2, 2, None])
            size = case.between(random.randint(-1, 1), 2) if size is None else size
            own = granularity + (random.random() < 0.1)
            case.post("fzn_sched_intensity", presence, start, duration, size, pieces, own)
        else:
            duration = parts.amount(case, 0, 2, 0.3)
        if random.random() < (0.3 if paced else 0.9):
            part = random.choice([0, 1, 2, 2, 2])
            case.post("fzn_sched_forbid", presence, start, duration, part, pieces)
        # The machine may have the task when the calendar does not, and the other way round.
        tasks.append((presence if random.random() < 0.9 else parts.boolean(case), start, duration))
    name = random.choice(["fzn_sched_disjunctive_opt", "fzn_sched_disjunctive_strict_opt"])
    case.post(name, *map(list, zip(*tasks, strict=True)))


def precedence(case, first=None, second=None):
    ends = [case.random.random() < 0.5 for _ in range(2)]
    first, second = first or task(case), second or task(case)
    delay = parts.amount(case, -2, 2, 0.3)
    case.post("fzn_sched_precedence", *first, ends[0], *second, ends[1], delay)


def group(case):
    parent = task(case, varying=0.8, slack=3)
    children = parts.tasks(case, case.random.randint(0, 3), 1, 0.9, 0.3, longest=2, slack=2)
    if case.random.random() < 0.3:
        case.post("fzn_sched_cover", *parent, *children)
    else:
        count = case.random.choice([1, 2, None]) or case.between(-1, 2)
        case.post("fzn_sched_choose", *parent, *children, count)


def isomorphism(case):
    first, second = (
        parts.tasks(case, case.random.randint(1, 3), 1, 0.6, 0.2, 1, 1, slack=2) for _ in range(2)
    )
    partners = [case.between(0, len(first[0])) for _ in second[0]]
    case.post("fzn_sched_isomorphism", *first, *second, partners)


def matrix(case, side, longest=3):
    return [case.random.randint(0, longest) for _ in range(side * side)]


def kinds_and_matrix(case, count):
    side = case.random.randint(1, 3)
    return [case.random.randint(1, side) for _ in range(count)], matrix(case, side)


def transitions(case):
    count = case.random.randint(2, 5)
    tasks = parts.tasks(case, count, 3 * count, 0.25, 0.15, longest=2, slack=4)
    case.post("fzn_sched_transitions", *tasks, *kinds_and_matrix(case, count))


def crowded_transitions(case):
    """Tasks of different kinds in one window that barely holds them."""
    count = case.random.randint(3, 4)
    starts = [
        case.between(case.random.randint(0, 2), case.random.randint(5, 8)) for _ in range(count)
    ]
    presences = [
        parts.boolean(case, fixed=0) if case.random.random() < 0.2 else True for _ in starts
    ]
    kinds = [case.random.randint(1, 3) for _ in starts]
    gaps = [0 if a == b else case.random.randint(1, 3) for a, b in product(range(3), repeat=2)]
    durations = [parts.amount(case, 1, 2, 0.1) for _ in starts]
    case.post("fzn_sched_transitions", presences, starts, durations, kinds, gaps)


def positions(case, presences):
    return [case.between(int(presence is True), len(presences)) for presence in presences]


def sequence(case):
    count = case.random.randint(1, 4)
    shortest = case.random.choice([0, 1, 1])
    tasks = parts.tasks(case, count, 2 * count, 0.3, 0.1, shortest, 2, slack=5 - count // 2)
    order = positions(case, tasks[0])
    kinds, gaps = kinds_and_matrix(case, count)
    timings = case.random.choice([0, 1, 1, 1, 1, 1, 2])
    if not timings:
        case.post("fzn_sched_sequence", order, tasks[0])
    for _ in range(timings):
        case.post("fzn_sched_no_overlap", order, *tasks, kinds, gaps, case.random.random() < 0.5)
        gaps = [max(0, gap - 1) for gap in reversed(gaps)]
    for _ in range(case.random.choice([0, 0, 1, 2])):
        pair = [case.random.randint(0, count) for _ in range(2)]
        case.post("fzn_sched_order", order, *pair, case.random.random() < 0.5)
    for _ in range(case.random.choice([0, 1, 2])):
        values = case.random.choice([kinds, kinds, tasks[1], tasks[2]])
        result = case.between(case.random.randint(-3, 1), case.random.randint(1, 5))
        others = [case.random.random() < 0.5, case.random.randint(0, 2), case.random.randint(0, 1)]
        case.post(
            "fzn_sched_neighbour", order, values, case.random.randint(1, count), *others, result
        )
    if case.random.random() < 0.15:
        case.post("int_lin_le", [1, 1], [order[0], order[-1]], count)


def setup_cost(case):
    count = case.random.randint(3, 5)
    side = case.random.randint(2, count)
    kinds = [case.random.randint(1, side) for _ in range(count)]
    presences = [case.boolean() if case.random.random() < 0.2 else True for _ in kinds]
    order = []
    for presence in presences:
        # Brute force tries a constraint only when it is fixed, so give it these to prune with.
        order.append(case.between(int(presence is True), count))
        if presence is True and len(order) > 1:
            for earlier in order[:-1]:
                case.post("int_ne", earlier, order[-1])
    case.post("fzn_sched_sequence", order, presences)
    of_next, costs = case.random.random() < 0.5, []
    for number, kind in enumerate(kinds, 1):
        if_none = case.random.choice([side + 1, side + 1, kind])
        neighbour = case.between(1, side + 2)
        case.post(
            "fzn_sched_neighbour", order, kinds, number, of_next, if_none, side + 2, neighbour
        )
        row = [0 if other == kind else case.random.randint(1, 5) for other in range(1, side + 1)]
        costs.append(case.between(0, 5))
        case.post("array_int_element", neighbour, [*row, case.random.randint(0, 1), 0], costs[-1])
    weights = [case.random.choice([1, 1, 2]) for _ in costs]
    case.post("int_lin_le", weights, costs, case.random.randint(3, 12))


def elements(case, count, shapes, lowest):
    tasks = parts.tasks(case, count, 4, 0.3, 0.15, longest=3, slack=3)
    heights = [parts.amount(case, lowest, 3, 0.2) for _ in range(count)]
    columns = [[case.random.choice(shapes) for _ in range(count)], *tasks, heights]
    for _ in range(case.random.randint(0, 2)):
        fixed = [case.random.choice([0, 3, 4, 4]), True, case.random.randint(-2, 4), 2]
        for column, value in zip(columns, [*fixed, case.random.randint(0, 3)], strict=True):
            column.append(value)
    return columns


def cumul(case):
    shapes, lowest = case.random.choice([([0], 0), (range(5), -3), ([1, 2], -2)])
    function = elements(case, case.random.randint(1, 4), shapes, lowest)
    if case.random.random() < 0.7:
        low = case.random.choice([0, 0, parts.amount(case, -1, 1, 0.5)])
        case.post("fzn_sched_cumul_range", *function, low, parts.amount(case, 2, 5, 0.3))
    if not any(name == "fzn_sched_cumul_range" for name, _, _ in case.constraints) or (
        case.random.random() < 0.3
    ):
        count = case.random.randint(1, 2)
        windows = parts.tasks(case, count, 5, 0.3, 0.3, slack=3)
        if case.random.random() < 0.4:
            windows = [
                [True] * count,
                [case.random.randint(-3, 3) for _ in range(count)],
                [3] * count,
            ]
        lows = [parts.amount(case, -1, 1, 0.15) for _ in range(count)]
        highs = [parts.amount(case, 1, 4, 0.15) for _ in range(count)]
        case.post("fzn_sched_cumul_windows", *function, *windows, lows, highs)


def triangular(case, side):
    gaps = matrix(case, side, 4)
    for via, a, b in product(range(side), repeat=3):
        gaps[a * side + b] = min(gaps[a * side + b], gaps[a * side + via] + gaps[via * side + b])
    return gaps


def state(case):
    count, side = case.random.randint(1, 4), case.random.randint(1, 3)
    holders = parts.tasks(case, count, 2 * count, 0.2, 0.3, case.random.choice([0, 1, 1]), 2)
    states = [
        case.between(1, side) if case.random.random() < 0.15 else case.random.randint(1, side)
        for _ in range(count)
    ]
    chance = case.random.choice([0, 0.5, 1])
    aligned = [[case.random.random() < chance for _ in range(count)] for _ in range(2)]
    limiters = parts.tasks(case, case.random.choice([0, 1, 1, 2]), 6, 0.3, 0.1, 1, 1, slack=4)
    ranges = [[case.random.randint(1, 3) for _ in limiters[0]] for _ in range(2)]
    gaps = triangular(case, side) if case.random.random() < 0.8 else []
    case.post("fzn_sched_state", *holders, states, *aligned, *limiters, *ranges, 1, gaps)


def divided_state(case):
    """A short task that excludes a state, among tasks that are slow to take that state up again."""
    starts = [case.between(first, first + 4) for first in (0, 2, 3)]
    flags = [[case.random.random() < 0.2 for _ in starts] for _ in range(2)]
    limiter = [[parts.boolean(case, fixed=0.7)], [case.between(1, 5)], [1], [1], [0]]
    holders = [[True, True, parts.boolean(case, fixed=0.5)], starts, [1, 1, 1], [1, 1, 1]]
    case.post("fzn_sched_state", *holders, *flags, *limiter, 1, [case.random.randint(2, 5)])
