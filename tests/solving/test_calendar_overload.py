"""The work that a calendar allows a machine in a window."""

import library_cases as library
import pytest
from harness import verify_cases
from root import LOW, Root, Sketch

from fzn_sched.model.settings import DEFAULTS

EXTENT = 2


def test_the_rule_agrees_with_brute_force():
    judged = verify_cases(library.calendar_machine, 200, "CalendarOverload")
    assert judged["CalendarOverload"] >= 50


def test_the_rule_agrees_with_brute_force_far_from_time_zero():
    def far_off(case):
        library.calendar_machine(case, case.random.choice([-1, 1]) << 55)

    assert verify_cases(far_off, 60, "CalendarOverload")["CalendarOverload"] >= 10


def shifts(scale=1, speed=100):
    """Ten units of time at work and ten at rest, five times over."""
    return [cell for n in range(10) for cell in (10 * n * scale, speed * (1 - n % 2), 0)]


def machine(kinds, deadline, scale=1, speed=100, spelling="fzn_sched_disjunctive_strict_opt"):
    """Tasks of size 2, each "paced" by the shifts, "unbroken" by them, "free" or "optional"."""
    sketch, tasks = Sketch(), []
    for kind in kinds:
        presence = sketch.boolean() if kind == "optional" else True
        start, duration = sketch.between(0, deadline * scale), 2 * scale
        if kind in ("paced", "optional"):
            duration = sketch.between(0, deadline * scale)
            calendar = shifts(scale, speed)
            sketch.post("fzn_sched_intensity", presence, start, duration, 2 * scale, calendar, 100)
        elif kind == "unbroken":
            sketch.post("fzn_sched_forbid", presence, start, duration, EXTENT, shifts(scale))
        last = [True, deadline * scale, 0, False, 0]
        sketch.post("fzn_sched_precedence", presence, start, duration, True, *last)
        tasks.append((presence, start, duration))
    sketch.post(spelling, *map(list, zip(*tasks, strict=True)))
    return sketch


@pytest.mark.parametrize("scale", [1, 10**12])
@pytest.mark.parametrize("strict", ["", "_strict"])
@pytest.mark.parametrize("kinds", [["paced"] * 12, ["unbroken"] * 12, ["paced", "unbroken"] * 6])
def test_breaks_do_not_count_as_working_time(kinds, strict, scale):
    spelling = f"fzn_sched_disjunctive{strict}_opt"
    short, enough = (machine(kinds, end, scale, spelling=spelling) for end in (43, 44))
    assert Root(short).failed
    assert not Root(enough).failed
    assert not Root(short, DEFAULTS._replace(no_overlap=LOW)).failed


def test_slow_time_counts_for_less():
    assert Root(machine(["paced"] * 6, 43, speed=50)).failed
    assert not Root(machine(["paced"] * 6, 44, speed=50)).failed


def test_a_task_without_the_calendar_may_use_the_breaks():
    assert not Root(machine(["paced"] * 12 + ["free"] * 3, 44)).failed


def test_an_optional_task_for_which_no_work_is_left_is_absent():
    assert Root(machine(["optional"] + ["paced"] * 12, 45))["v0"] == (0, 0)
    assert Root(machine(["optional"] + ["paced"] * 12, 46))["v0"] == (0, 1)


def test_work_too_large_to_count_does_without_the_rule():
    """The unbroken task lies where the other's running sum has left 64 bits."""
    sketch, granularity, far = Sketch(), 1 << 30, 1 << 33
    starts = [sketch.between(0, 5), sketch.between(far - 9, far + 9)]
    calendar = [0, 0, 0, 1, granularity, 0]
    sketch.post("fzn_sched_intensity", True, starts[0], 2, 2, calendar, granularity)
    sketch.post("fzn_sched_forbid", True, starts[1], 2, EXTENT, calendar)
    sketch.post("fzn_sched_disjunctive", starts, [2, 2])
    assert Root(sketch)[starts[1]] == (far - 9, far + 9)
