"""Cases of functions, calendars, precedences, relations and groups."""

from itertools import product
from math import lcm

from tests.library.definitions import ALLEN, INVERSE
from tests.library.terms import Array, Literal, Task, View, call

ENDS = ["start", "end"]
PRECEDENCES = ["_".join(words) for words in product(ENDS, ["before", "at"], ENDS)]
ALLEN_NAMES = sorted({*ALLEN, *INVERSE})
POINT_NAMES = ["before", "equals", "after"]
PARTS = {
    "start": ("start", "duration"),
    "end": ("start", "duration"),
    "length": ("start", "duration"),
    "size": ("start", "size"),
}


def start_only(tasks):
    return View(tasks, ("start",))


def step_function(draw, values):
    times = sorted(draw.sample(range(-1, 7), draw.choice([0, 1, 2, 3, 3, 4, 4])))
    levels = [draw.choice(values) for _ in range(len(times) + 1)]
    return call("stepwise", draw.listed(levels), draw.listed(times))


def sloped_function(draw, rational):
    times = sorted(draw.sample([*range(-1, 6)] * 2, draw.randint(0, 4)))
    times += [time for time in times[:1] if times.count(time) == 1 and draw.chance(0.5)]
    rises = [draw.randint(-3, 3) for _ in range(len(times) + 1)]
    rest = draw.listed(sorted(times)), draw.randint(-2, 6), draw.randint(-4, 4)
    if not rational:
        return call("piecewise", draw.listed(rises), *rest)
    runs = [draw.randint(1, 3) for _ in rises]
    scale = lcm(*runs) * draw.randint(1, 2)
    return call("piecewise", draw.listed(rises), draw.listed(runs), *rest, scale)


def ask_of_task(draw, task, parts):
    functions = [step_function(draw, range(-3, 4)), *(sloped_function(draw, k) for k in (0, 1))]
    for part, if_absent in product(parts, [(), (draw.randint(-9, 9),)]):
        draw.ask(f"{part}_of", View(task, PARTS[part]), *if_absent)
        draw.ask(f"{part}_eval", View(task, PARTS[part]), draw.choice(functions), *if_absent)
    return functions


def expressions(draw):
    task = draw.task(optional=draw.in_turn([1, 0, 1]), varies=0.8)
    draw.ask("presence_of", start_only(task))
    for function in ask_of_task(draw, task, PARTS):
        for _ in range(3):
            draw.ask("function_value", function, draw.randint(-3, 7))
    if draw.chance(0.6):
        costs = [one for one in draw.case.results if one.name.endswith("_eval")]
        bound = call("less", draw.choice(costs), draw.number(-4, 6))
        draw.require("either", bound, call("less", draw.choice(costs), draw.randint(-4, 2)))


def intensities(draw):
    granularity = draw.in_turn([(), (draw.randint(1, 6),)])
    full = granularity[0] if granularity else 100
    task = draw.task(longest=6, varies=0)
    task.duration = draw.variable(range(draw.randint(0, 1), 7))
    task.size = draw.number(0, 4, varies=0.6)
    function = step_function(draw, [0, full, full, full // 2, draw.randint(0, full)])
    draw.require("intensity", View(task, ("start", "duration", "size")), function, *granularity)
    if draw.chance(0.4):
        draw.require(draw.choice(["forbid_start", "forbid_end"]), task, function)
    ask_of_task(draw, task, ["size"])


def calendars(draw):
    names = ["forbid_extent", "forbid_start", "forbid_end"]
    function = step_function(draw, [0, 0, 0, 1, 100, 100])
    for name in (draw.in_turn(names), draw.choice(names)):
        task = draw.task(latest=6, varies=0.7, policed=True)
        draw.require(name, task, function)
        if draw.chance(0.2):
            draw.require(draw.choice(names), task, step_function(draw, [0, 1, 1]))


def precedence(draw, name, tasks, delayed):
    delay = [draw.number(-2, 2, varies=0.25)] if delayed else []
    return call(name, *draw.sample(tasks, 2), *delay)


def precedences(draw):
    tasks = [draw.task() for _ in range(3)]
    for name in (draw.in_turn(PRECEDENCES), draw.choice(PRECEDENCES)):
        draw.case.constraints.append(precedence(draw, name, tasks, draw.chance(0.7)))
    if draw.chance(0.5):
        pair = [call("presence_of", start_only(task)) for task in draw.sample(tasks, 2)]
        draw.require(draw.choice(["implies", "either"]), *pair)


def under_connective(draw, constraints):
    one, other = draw.sample(constraints, 2)
    if draw.chance(0.25):
        draw.require("negation", one)
    else:
        draw.require(draw.choice(["either", "implies"]), one, other)


def reified_precedences(draw):
    tasks = [draw.task(), draw.task()]
    delay = draw.number(-2, 2, varies=0.6)
    for name in PRECEDENCES:
        draw.ask(name, *draw.sample(tasks, 2))
        draw.ask(name, *draw.sample(tasks, 2), delay)
    draw.ask("synchronize", tasks[0], View(draw.listed(tasks[1:])))
    under_connective(draw, [precedence(draw, name, tasks, False) for name in PRECEDENCES])


def named(prefix, names, braces=True):
    text = ", ".join(f"{prefix}_{name}" for name in names)
    return Literal(f"{{{text}}}" if braces else text, set(names))


def distances(draw):
    edges = sorted(draw.sample(range(-4, 5), draw.choice([2, 4, 4, 6])))
    words = list(map(str, edges))
    if draw.chance(0.3):
        edges[0], words[0] = -99, "-infinity"
    if draw.chance(0.3):
        edges[-1], words[-1] = 99, "infinity"
    pairs = range(0, len(edges), 2)
    return Literal(
        " union ".join(f"{words[k]}..{words[k + 1]}" for k in pairs),
        {value for k in pairs for value in range(edges[k], edges[k + 1] + 1)},
    )


def relation(draw, tasks, algebra):
    a, b = draw.sample(tasks, 2)
    if algebra == "allen":
        names = draw.sample(ALLEN_NAMES, draw.choice([0, 1, 1, 2, 3, 5, 8, 11, 12, 13]))
        return call("allen_relation", a, b, named("allen", names))
    if algebra == "point":
        names = named("point", draw.sample(POINT_NAMES, draw.randint(0, 3)))
        return call("point_relation", start_only(a), start_only(b), names)
    return call("temporal_distance", start_only(a), start_only(b), distances(draw))


def relations(draw):
    tasks = [draw.task(varies=0.7) for _ in range(draw.randint(2, 3))]
    draw.case.constraints.append(
        relation(draw, tasks, draw.in_turn(["allen", "point", "distance"]))
    )
    if draw.chance(0.5):
        under_connective(draw, [relation(draw, tasks, one) for one in ("allen", "allen", "point")])


def reified_relations(draw):
    # Wide enough for all thirteen to occur.
    moving = Task(draw.variable(range(-2, 6), optional=True), draw.variable(range(5)))
    tasks = [draw.known(moving), draw.task(earliest=0, latest=1, varies=0)]
    tasks[1].duration = draw.randint(2, 3) if draw.turn else 3
    for name in ALLEN_NAMES:
        draw.ask("allen_relation", *tasks, named("allen", [name], braces=False))
    for name in POINT_NAMES:
        draw.ask("point_relation", *map(start_only, tasks), named("point", [name], braces=False))
    draw.case.results += [relation(draw, tasks, one) for one in ["allen", "point", "distance"] * 4]


def spans(draw):
    parent = draw.task(latest=2, varies=0)
    parent.duration = parent.size = draw.number(0, 4, varies=0.85)
    draw.require("sched_span", parent, View(draw.tasks(draw.count(3), latest=2, policed=True)))


def alternatives(draw):
    shape = {"earliest": 0, "latest": 1, "longest": 2, "policed": True}
    count = draw.in_turn([(), (draw.number(-1, 3, varies=0.8),)])
    parent = draw.task(varies=0.7, **shape)
    children = draw.tasks(draw.count(4), optional=0.9, **shape)
    draw.require("sched_alternative", parent, View(children), *count)


def synchronizations(draw):
    shape = {"latest": 2, "longest": 2, "optional": 0.7}
    draw.require("synchronize", draw.task(**shape), View(draw.tasks(draw.count(3), **shape)))


def isomorphisms(draw):
    shape = {"earliest": 0, "latest": 1, "longest": 1, "optional": 0.7, "varies": 0.2}
    first = draw.tasks(draw.count(3), flat=True, policed=True, **shape)
    second = draw.tasks(draw.count(2), flat=True, policed=True, **shape)
    axis = first.axes[0]
    indices = axis.numbers or range(1, 2)
    form = draw.in_turn(["optional map", "plain map", "no map"])
    extra = []
    if form == "optional map":
        partners = [draw.variable(indices, axis.enum, optional=True) for _ in second.items]
        extra = [Array(second.axes, partners, f"var opt {axis.enum or 'int'}")]
    elif form == "plain map":
        values = range(indices[0] - 1, indices[-1] + 1)
        extra = [draw.beside(second, lambda: draw.variable(values), "var int"), draw.choice(values)]
    draw.require("isomorphism", View(first), View(second), *extra)
