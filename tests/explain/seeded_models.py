"""Infeasible variants of models. Each takes a `Random`, and gives a model and an objective."""


def job_shop(random, jobs=3, machines=3, pairwise=False):
    """The model, and the load of its busiest machine."""
    routes = [random.sample(range(1, machines + 1), machines) for _ in range(jobs)]
    times = [[random.randint(2, 6) for _ in range(machines)] for _ in range(jobs)]
    loads = [sum(row[machine] for row in times) for machine in range(machines)]
    resource = (
        "forall (a, b in Job where a < b) (apart(start[a, m], time[a, m], start[b, m], time[b, m]))"
        if pairwise
        else "disjunctive([start[j, m] | j in Job], [time[j, m] | j in Job])"
    )
    model = f"""include "disjunctive.mzn";
set of int: Job = 1..{jobs};
set of int: Machine = 1..{machines};
array [Job, Machine] of int: route = array2d(Job, Machine, {[m for r in routes for m in r]});
array [Job, Machine] of int: time = array2d(Job, Machine, {[t for r in times for t in r]});
array [Job, Machine] of var 0..{sum(loads)}: start;
var 0..{sum(loads)}: makespan;
predicate apart(var int: s, int: d, var int: t, int: e) = s + d <= t \\/ t + e <= s;
constraint :: "route" forall (j in Job, k in 2..{machines}) (
  start[j, route[j, k - 1]] + time[j, route[j, k - 1]] <= start[j, route[j, k]]
);
constraint forall (j in Job) (
  start[j, route[j, {machines}]] + time[j, route[j, {machines}]] <= makespan
);
constraint :: "machine" forall (m in Machine) ({resource});
solve minimize makespan;
"""
    return model, max(loads)


def shop_with_globals(random):
    model, load = job_shop(random)
    return model, load - 1


def shop_in_pairs(random):
    model, load = job_shop(random, pairwise=True)
    return model, load - 1


def project(random):
    """The due dates leave too little room for the work."""
    tasks = range(1, 7)
    durations = [random.randint(2, 4) for _ in tasks]
    demands = [random.randint(1, 3) for _ in tasks]
    arcs = [sorted(random.sample(tasks, 2)) for _ in range(3)]
    horizon = (sum(d * r for d, r in zip(durations, demands, strict=True)) - 1) // 3
    return (
        f"""include "cumulative.mzn";
array [1..6] of int: duration = {durations};
array [1..6] of int: demand = {demands};
array [1..3] of int: first = {[a for a, _ in arcs]};
array [1..3] of int: second = {[b for _, b in arcs]};
array [1..6] of var 0..30: start;
array [1..6] of var int: end = [start[t] + duration[t] | t in 1..6];
constraint forall (a in 1..3) (end[first[a]] <= start[second[a]]);
constraint cumulative(start, duration, demand, 3) :: "crew";
constraint forall (t in 1..6) ((end[t] <= {horizon}) :: "due \\(t)" /\\ start[t] >= t mod 2);
solve satisfy;
""",
        None,
    )


def optional_tasks(random):
    """More orders are wanted than fit on the machine."""
    return (
        f"""include "disjunctive_opt.mzn";
enum Order = {{Ash, Birch, Cedar, Elm}};
array [Order] of int: length = {[random.randint(4, 6) for _ in range(4)]};
array [Order] of var opt 1..20: start;
constraint occurs(start[Ash]);
constraint occurs(start[Birch]) -> occurs(start[Elm]);
constraint forall (o in Order) (start[o] <= {random.randint(10, 12)} - length[o]);
constraint disjunctive([start[o] | o in Order], [length[o] | o in Order]);
solve maximize sum (o in Order) (occurs(start[o]));
""",
        3,
    )
