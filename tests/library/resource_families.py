"""Cases of sequences, cumul functions and state functions."""

from itertools import product

from tests.library.resource_definitions import PLAIN_STATES
from tests.library.task_families import PRECEDENCES, precedence, start_only
from tests.library.terms import Array, Axis, Member, Sequence, Task, View, call

ORDERS = ["first", "last", "before", "prev"]
NEIGHBOUR_PARTS = {
    "start": ("start",),
    "end": ("start", "duration"),
    "length": ("duration",),
    "size": ("size",),
}
SHAPES = ["pulse", "step_at_start", "step_at_end"]


def machine(draw, form, count):
    """A sequence and the axis of its types. Short tasks tie often."""
    longest = draw.choice([0, 1, 2, 2])
    tasks = draw.tasks(count, True, latest=5, longest=longest, varies=0.2, policed=form != "free")
    types = draw.axis(draw.randint(1, 3))
    name = f"order{len(draw.case.sequences)}"
    sequence = Sequence(name, tasks, draw.kinds(tasks, types), shown=draw.chance(0.8))
    draw.case.sequences.append(sequence)
    tie(draw, sequence, types, form)
    return sequence, types


def tie(draw, sequence, types, form):
    if form == "free":
        draw.require("sequence", sequence, start_only(sequence.tasks))
        return
    setups = [sequence.kind, draw.matrix(types, [0, 0, 1, 3], triangular=draw.chance(0.2))]
    extra = {"plain": [], "after": setups, "not next": [*setups, False], "next": [*setups, True]}
    draw.require("no_overlap", sequence, View(sequence.tasks), *extra[form])


def order_constraint(draw, sequence, name):
    axis = sequence.tasks.axes[0]
    count = 1 if name in ("first", "last") else 2
    if len(axis.numbers) >= count:
        draw.require(name, sequence, *(Member(axis, k) for k in draw.sample(axis.numbers, count)))


def machines(draw):
    forms = ["next", "after", "plain", "not next", "free"]
    sequence, types = machine(draw, draw.in_turn(forms), draw.count(4))
    if draw.chance(0.2):
        tie(draw, sequence, types, draw.choice(forms))
    if draw.chance(0.3) and len(sequence.tasks.items) > 1:
        name = draw.choice(PRECEDENCES)
        draw.case.constraints.append(precedence(draw, name, sequence.tasks.items, True))


def machines_without_sequence(draw):
    tasks = draw.tasks(draw.count(4), latest=5, longest=2, policed=True)
    types = draw.axis(draw.randint(1, 3))
    setups = draw.in_turn([(draw.kinds(tasks, types), draw.matrix(types, [0, 0, 1, 3])), ()])
    draw.require("no_overlap", View(tasks), *setups)
    durations = [getattr(task.duration, "values", [task.duration]) for task in tasks.items]
    draw.case.differs = bool(setups) and sum(0 in values for values in durations) > 2


def some_machine(draw, count):
    return machine(draw, draw.choice(["next", "after", "plain", "free", "free"]), count)


def orders(draw):
    sequence, _ = some_machine(draw, draw.randint(3, 4))
    for name in [draw.in_turn(ORDERS), *draw.sample(ORDERS, draw.randint(0, 2))]:
        order_constraint(draw, sequence, name)


def neighbours(draw):
    sequence, types = some_machine(draw, draw.choice([1, 2, 3, 3, 3, 4]))
    tasks = sequence.tasks
    forms = list(product(["type", *NEIGHBOUR_PARTS], ["next", "prev"], [1, 2]))
    for part, side, defaults in draw.in_turn([forms, draw.sample(forms, 2), draw.sample(forms, 4)]):
        values = sequence.kind if part == "type" else View(tasks, NEIGHBOUR_PARTS[part])
        as_type = part == "type" and draw.chance(0.5)
        otherwise = [
            draw.member(types) if as_type else draw.randint(-2, 7) for _ in range(defaults)
        ]
        draw.ask(f"{part}_of_{side}", sequence, values, draw.member(tasks.axes[0]), *otherwise)
    # Gecode branches on what is printed first, and would try every combination of the results.
    sequence.shown |= len(draw.case.results) > 4
    if draw.chance(0.5):
        draw.require(draw.choice(["less", "unequal"]), *draw.sample(draw.case.results, 2))
    if draw.chance(0.3):
        order_constraint(draw, sequence, draw.choice(ORDERS))


def setup_costs(draw):
    sequence, types = some_machine(draw, draw.count(4))
    cost = draw.matrix(types, range(draw.choice([0, 0, -2]), 6))
    first_cost = Array([types], [draw.randint(0, 4) for _ in types.numbers])
    draw.ask("setup_cost", sequence, sequence.kind, cost, *draw.in_turn([(first_cost,), ()]))
    if draw.chance(0.6):
        draw.require("less", draw.case.results[0], draw.randint(2, 10))


def positions(draw):
    sequence, _ = some_machine(draw, draw.randint(2, 4))
    axis = sequence.tasks.axes[0]
    one, other = (call("position", sequence, Member(axis, k)) for k in draw.sample(axis.numbers, 2))
    draw.require(draw.choice(["less", "unequal"]), one, draw.choice([other, draw.number(1, 3)]))
    if draw.chance(0.4):
        order_constraint(draw, sequence, draw.choice(ORDERS))


def joined(parts):
    return call("join", *parts)


def cumul_function(draw, shapes, lowest):
    def height():
        return draw.number(lowest, 3, varies=0.2, pinned=True)

    parts = []
    for shape in shapes:
        count = draw.choice([None, None, 0, 1, 2, 2])
        times = {"longest": 0} if shape == "step" else {"varies": 0.25, "policed": True}
        if shape == "cumul_constant":
            parts.append(call(shape, draw.number(0, 3, varies=0.2, pinned=True)))
            continue
        tasks = draw.task(**times) if count is None else draw.tasks(count, **times)
        shared = count is None or (shape != "step" and draw.chance(0.4))
        heights = height() if shared else draw.beside(tasks, height)
        parts.append(call(shape, start_only(tasks) if shape == "step" else View(tasks), heights))
    if draw.case.tasks and draw.chance(0.3):
        parts.append(call(draw.choice(SHAPES), draw.choice(draw.case.tasks), height()))
    return joined(parts)


def tank(draw):
    shapes = [
        draw.in_turn([*SHAPES, "step"]),
        *draw.choices([*SHAPES, "step"], k=draw.randint(1, 2)),
    ]
    return cumul_function(draw, shapes + ["cumul_constant"] * draw.chance(0.6), -2)


def limit(draw, function, name):
    low = [draw.number(-1, 2, pinned=True)] if name != "cumul_at_most" else []
    high = [draw.number(1, 5)] if name != "cumul_at_least" else []
    draw.require(name, function, *low, *high)


def renewables(draw):
    shapes = ["pulse"] * draw.randint(2, 3) + ["cumul_constant"] * draw.chance(0.3)
    limit(
        draw, cumul_function(draw, shapes, 0), draw.choice(["cumul_at_most"] * 3 + ["cumul_range"])
    )


def tanks(draw):
    function = tank(draw)
    names = ["cumul_range", "cumul_at_least", "cumul_at_most"]
    for name in [draw.in_turn(names), *draw.sample(names, draw.chance(0.2))]:
        limit(draw, function, name)


def windows(draw):
    function = tank(draw) if draw.chance(0.7) else cumul_function(draw, ["pulse"] * 2, 0)
    limits = [
        lambda: draw.number(0, 2, varies=0.2, pinned=True),
        lambda: draw.number(2, 4, varies=0.2, pinned=True),
    ]
    form = draw.in_turn(["one", "arrays", "common"])
    if form == "one":
        reused = draw.case.tasks and draw.chance(0.3)
        tasks = draw.choice(draw.case.tasks) if reused else draw.task(policed=True)
    else:
        tasks = draw.tasks(draw.count(2), policed=True)
    bounds = [draw.beside(tasks, one) if form == "arrays" else one() for one in limits]
    draw.require("always_in", function, View(tasks), *bounds)
    if draw.chance(0.3):
        limit(draw, function, "cumul_at_most")


def heights(draw):
    task = draw.task(optional=0.7, varies=0.8)
    shapes = draw.in_turn([SHAPES, draw.choices(SHAPES, k=2)])
    own = joined(call(one, task, draw.number(-2, 3, pinned=True)) for one in shapes)
    for end, if_absent in product(["start", "end"], [(), (draw.randint(-5, 5),)]):
        draw.ask(f"height_at_{end}", task, own, *if_absent)


def need(draw, name, states, task):
    def state():
        if not draw.chance(0.25):
            return draw.member(states)
        return draw.variable(states.numbers, states.enum, pinned=True)

    count = draw.choice([None, None, None, 0, 1, 2, 2])
    tasks = task() if count is None else draw.tasks(count, **STATE_TASK)

    def of_each(item):
        return item() if count is None else draw.beside(tasks, item, states.enum or "int")

    aligned = draw.choice([(), (draw.chance(0.6), draw.chance(0.6))])
    if name == "always_equal":
        return call(name, View(tasks), of_each(state), *aligned)
    if name == "always_constant":
        return call(name, View(tasks), *aligned)
    if name == "always_no_state":
        return call(name, View(tasks))
    low, high = sorted(draw.choices(states.numbers, k=2))
    limits = of_each(lambda: Member(states, low)), of_each(lambda: Member(states, high))
    return call(name, View(tasks), *limits)


STATE_TASK = {"earliest": 0, "latest": 5, "longest": 2, "varies": 0.2, "policed": True}


def state_needs(draw, states, names):
    def task():
        if draw.case.tasks and draw.chance(0.15):
            return draw.choice(draw.case.tasks)
        return draw.task(**STATE_TASK)

    return joined(need(draw, name, states, task) for name in names)


def states(draw):
    names = ["always_equal", "always_constant", "always_in", "always_no_state"]
    timed = draw.turn % 3 != 2
    axis = draw.axis(draw.randint(1, 3)) if timed else Axis(range(1, len(PLAIN_STATES) + 1))
    chosen = [draw.choice(names[:2]), draw.in_turn(names), *draw.choices(names, [3, 1, 1, 1])]
    matrix = [draw.matrix(axis, [0, 1, 1, 2, 3], triangular=True)] if timed else []
    draw.require("state_function", state_needs(draw, axis, chosen), *matrix)


def bridged_states(draw):
    """Holders too close to be in two segments, and a limiter that may fall between them."""
    axis = draw.axis(draw.randint(1, 2))
    parts = []
    for names, starts in [
        (["always_equal", "always_constant"], range(2)),
        (["always_in", "always_no_state", "always_equal", "always_constant"], range(1, 5)),
        (["always_equal", "always_constant"], range(2, 6)),
    ]:
        task = draw.known(Task(draw.variable(starts, optional=draw.chance(0.3)), 1, 1))
        parts.append(need(draw, draw.choice(names), axis, lambda task=task: task))
    draw.require("state_function", joined(parts), draw.matrix(axis, [1, 2, 3], triangular=True))


def mixtures(draw):
    """The same tasks under constraints of several kinds."""
    shape = {"earliest": 0, "latest": 5, "longest": 2, "varies": 0.2}
    tasks = draw.tasks(3, flat=True, **shape)
    types = draw.axis(2)
    kind = draw.kinds(tasks, types)
    for part in draw.sample(["sequence", "tank", "state", "span", "precedence"], 3):
        if part == "sequence":
            draw.case.sequences.append(Sequence("order", tasks, kind, shown=True))
            tie(draw, draw.case.sequences[0], types, draw.choice(["next", "after", "free"]))
            draw.ask("setup_cost", draw.case.sequences[0], kind, draw.matrix(types, range(5)))
        elif part == "tank":
            changes = draw.beside(tasks, lambda: draw.randint(-2, 2))
            parts = [call(draw.choice(SHAPES), View(tasks), changes), call("cumul_constant", 1)]
            limit(draw, joined(parts), "cumul_at_most")
        elif part == "state":
            needs = call("always_equal", View(tasks), kind, draw.chance(0.5), draw.chance(0.5))
            draw.require("state_function", needs, draw.matrix(types, range(3), triangular=True))
        elif part == "span":
            length = draw.variable(range(2, 5))
            parent = draw.known(Task(draw.variable(range(2), optional=True), length, length))
            draw.require("sched_span", parent, View(tasks))
        else:
            draw.case.constraints.append(
                precedence(draw, draw.choice(PRECEDENCES), tasks.items, True)
            )
