"""Seeded random pieces of small models: constants, shared variables, holes, optional tasks."""

from fzn_sched.flatzinc.model import IntSet


def term(case, low=-3, high=4, width=4, fixed=0.15, shared=0.2):
    """A constant, a variable already in use, or a new one that may have holes."""
    roll = case.random.random()
    known = [v for v in case.variables if not v.is_bool and v.shown]
    if roll < fixed:
        return case.random.randint(low, high)
    if known and (roll < fixed + shared or size(case) > 3000):
        return case.random.choice(known)
    start = case.random.randint(low, high)
    values = range(start, min(high, start + case.random.randint(1, width)) + 1)
    if case.random.random() < 0.25:
        values = [v for v in values if v == start or case.random.random() < 0.6]
    return case.integer(values)


def boolean(case, fixed=0.1, shared=0.25):
    roll = case.random.random()
    known = [v for v in case.variables if v.is_bool and v.shown]
    if roll < fixed:
        return case.random.random() < 0.6
    if known and (roll < fixed + shared or size(case) > 3000):
        return case.random.choice(known)
    return case.boolean()


def size(case):
    product = 1
    for var in case.variables:
        product *= len(var.values)
    return product


def int_set(case):
    return IntSet.of(v for v in range(-3, 6) if case.random.random() < 0.5)


def optional_start(case, values):
    """(presence, start), in one of the ways that MiniZinc or a person might write them."""
    spelling = case.random.choice(["pinned", "pinned", "nonzero", "loose"])
    present = boolean(case, shared=0.15)
    if spelling == "loose" or isinstance(present, bool):
        return present, case.integer(values)
    start = case.integer(sorted({0, *values}))
    if spelling == "nonzero":
        case.post("int_ne_reif", start, 0, present)
    else:
        is_zero = case.boolean()
        is_zero.shown = False
        case.post("int_eq_reif", start, 0, is_zero)
        case.post("bool_clause", [present, is_zero], [])
    return present, start


def amount(case, low, high, varying):
    """A duration or demand: usually a constant, sometimes a small range, sometimes shared."""
    least = case.random.randint(low, high)
    if case.random.random() >= varying:
        return least
    return term(case, least, least + 2, 2, fixed=0, shared=0.1)


def tasks(case, count, horizon, optional, varying, shortest=0, longest=3, slack=3):
    """(presences, starts, durations), with time running from below zero."""
    presences, starts, durations = [], [], []
    for _ in range(count):
        release = case.random.randint(-3, horizon - 3)
        window = range(release, release + case.random.randint(0, slack) + 1)
        if starts and case.random.random() < 0.05:
            present, start = boolean(case) if optional else True, case.random.choice(starts)
        elif case.random.random() < optional:
            present, start = optional_start(case, window)
        else:
            present, start = True, case.integer(window)
        presences.append(present)
        starts.append(start)
        durations.append(amount(case, shortest, longest, varying))
    return presences, starts, durations
