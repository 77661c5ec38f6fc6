"""Seeded random shops and projects as FlatZinc, in several spellings of the same problem."""

import random
from itertools import combinations


class Text:
    def __init__(self):
        self.declarations, self.constraints = [], []

    def var(self, domain, shown=False):
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"var {domain}: {name}{' :: output_var' * shown};")
        return name

    def post(self, name, *arguments):
        spelled = [
            f"[{','.join(map(str, a))}]" if isinstance(a, list) else str(a) for a in arguments
        ]
        self.constraints.append(f"constraint {name}({','.join(spelled)});")

    def minimising(self, objective):
        return "\n".join([*self.declarations, *self.constraints, f"solve minimize {objective};"])


def keep_apart(text, spelling, first, second, horizon):
    (x, d), (y, e) = first, second
    one, other = text.var("bool"), text.var("bool")
    if spelling == "big-M":
        switch = text.var("0..1")
        text.post("bool2int", one, switch)
        text.post("bool_not", one, other)
        text.post("int_lin_le", [1, -1, 2 * horizon], [x, y, switch], 2 * horizon - d)
        text.post("int_lin_le", [1, -1, -2 * horizon], [y, x, switch], -e)
        return
    form = "imp" if spelling == "half-reified" else "reif"
    text.post(f"int_lin_le_{form}", [1, -1], [x, y], -d, one)
    text.post(f"int_lin_le_{form}", [1, -1], [y, x], -e, other)
    if spelling == "selector":
        selector = text.var("bool")
        text.post("bool_clause", [one], [selector])
        text.post("bool_clause", [other, selector], [])
    else:
        text.post("bool_clause", [one, other], [])


PAIRWISE = ["reified", "half-reified", "selector", "big-M"]


def job_shop(seed, jobs, machines, spelling="global", scale=1):
    """The makespan is the first variable."""
    generator, text = random.Random(seed), Text()
    horizon = 20 * jobs * machines * scale
    makespan = text.var(f"0..{horizon}", shown=True)
    users = [[] for _ in range(machines)]
    for _ in range(jobs):
        starts = [text.var(f"0..{horizon}", shown=True) for _ in range(machines)]
        route = generator.sample(range(machines), machines)
        for machine, start, following in zip(route, starts, [*starts[1:], makespan], strict=True):
            users[machine].append((start, generator.randint(1, 20) * scale))
            text.post("int_lin_le", [1, -1], [start, following], -users[machine][-1][1])
    for tasks in users:
        if spelling == "global":
            text.post("fzn_sched_disjunctive", *map(list, zip(*tasks, strict=True)))
        for first, second in combinations(tasks, 2) if spelling != "global" else ():
            keep_apart(text, spelling, first, second, horizon)
    return text.minimising(makespan)


def flexible_shop(seed, jobs, steps, machines, spelling="alternative", shortest=1):
    """The other spelling is "demands": 0/1 demands on cumulatives of capacity 1."""
    generator, text = random.Random(seed), Text()
    times = f"0..{9 * jobs * steps}"
    makespan = text.var(times, shown=True)
    users = [[] for _ in range(machines)]
    for _ in range(jobs):
        starts = [text.var(times, shown=True) for _ in range(steps)]
        for start, following in zip(starts, [*starts[1:], makespan], strict=True):
            duration, options = text.var(f"{shortest}..9"), []
            text.post("int_lin_le", [1, 1, -1], [start, duration, following], 0)
            for machine in generator.sample(range(machines), generator.randint(2, 3)):
                chosen, length = text.var("bool"), generator.randint(shortest, 9)
                if spelling == "alternative":
                    options.append((chosen, text.var(times), length))
                    users[machine].append(options[-1])
                    continue
                options.append((chosen, text.var("0..1"), text.var("bool")))
                text.post("bool2int", *options[-1][:2])
                text.post("int_eq_reif", duration, length, options[-1][2])
                text.post("bool_clause", [options[-1][2]], [chosen])
                users[machine].append((start, length, options[-1][1]))
            columns = list(map(list, zip(*options, strict=True)))
            if spelling == "alternative":
                text.post("fzn_sched_alternative", "true", start, duration, *columns)
            else:
                text.post("int_lin_eq", [1] * len(options), columns[1], 1)
    for tasks in filter(None, users):
        columns = list(map(list, zip(*tasks, strict=True)))
        if spelling == "alternative":
            text.post("fzn_sched_disjunctive_strict_opt", *columns)
        else:
            text.post("fzn_sched_cumulative", *columns, 1)
    return text.minimising(makespan)


def project(seed, count, shortest=1, lags=False):
    """Two resources, release dates, and with `lags` precedences that allow some overlap."""
    generator, text = random.Random(seed), Text()
    makespan = text.var(f"-10..{12 * count}", shown=True)
    starts = [text.var(f"{generator.randint(-5, 3)}..{12 * count}", True) for _ in range(count)]
    durations = [generator.randint(shortest, 9) for _ in starts]
    for place, start in enumerate(starts):
        text.post("int_lin_le", [1, -1], [start, makespan], -durations[place])
        for later in starts[place + 1 :]:
            if generator.random() < 1.5 / count:
                lag = generator.randint(-9, 3) * lags
                text.post("int_lin_le", [1, -1], [start, later], -durations[place] - lag)
    for _ in range(2):
        demands = [generator.randint(0, 5) for _ in starts]
        text.post("fzn_sched_cumulative", starts, durations, demands, 8)
    return text.minimising(makespan)
