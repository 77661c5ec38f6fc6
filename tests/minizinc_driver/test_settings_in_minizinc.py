"""The flags for inference and search, and the inference annotations, through `minizinc`."""

import json
import re

import pytest

from fzn_sched.cli.options import parse_options
from fzn_sched.model.settings import DEFAULTS
from tests.minizinc_driver.driving import CHECKOUT, flatten, minizinc, solve

TASKS = 'include "globals.mzn"; include "sched.mzn"; array [1..5] of var 0..11: start;'
THREES = "[3, 3, 3, 3, 3]"
CALLS = {
    "fzn_sched_disjunctive": f"disjunctive(start, {THREES})",
    "fzn_sched_cumulative": f"cumulative(start, {THREES}, [1, 2, 2, 1, 2], 3)",
    "fzn_sched_transitions": f"no_overlap(start, {THREES}, [1, 2, 1, 2, 1], [| 0, 1 | 2, 0 |])",
    "fzn_sched_cumul_range": f"cumul_at_most(pulse(start, {THREES}, [1, 2, 2, 1, 2]), 3)",
}


def nodes(solver, annotation, *flags):
    model = f"{TASKS} constraint {CALLS['fzn_sched_disjunctive']} {annotation};"
    output = minizinc(*solver, "-s", *flags, model=model, quiet=True)
    assert "=====UNSATISFIABLE=====" in output
    return int(re.search(r"nodes=(\d+)", output)[1])


def test_the_level_reaches_the_solver_by_flag_and_by_annotation(solver):
    assert nodes(solver, "", "--no-overlap-inference", "low") > 0
    assert nodes(solver, ":: inference_low") > 0
    assert nodes(solver, ":: inference_extended", "--inference", "low") == 0


@pytest.mark.parametrize("name", CALLS)
def test_an_annotation_stays_on_the_native_call(solver, name):
    flatzinc = flatten(solver, f"{TASKS} constraint {CALLS[name]} :: inference_medium;")
    assert re.search(rf"^constraint {name}.*:: ?inference_medium", flatzinc, re.MULTILINE)


@pytest.mark.parametrize(("search", "second"), [("lds", [0, 0, 1]), ("dds", [1, 0, 0])])
def test_the_search_reaches_the_solver(solver, search, second):
    flags = "-a", "--search", search, "--temporal-relaxation", "off"
    solutions, status = solve(*solver, *flags, model="array [1..3] of var 0..1: x;")
    assert (len(solutions), solutions[1]["x"], status) == (8, second, "ALL_SOLUTIONS")


def test_every_choice_that_the_ide_offers_is_accepted_and_its_default_is_the_commands():
    flags = json.loads((CHECKOUT / "solver.msc").read_text())["extraFlags"]
    menus = [(flag, kind, default) for flag, _, kind, default in flags if kind.startswith("opt:")]
    assert len(menus) == 8
    for flag, kind, default in menus:
        settings = {c: parse_options([flag, c, "model.fzn"]).settings for c in kind.split(":")[1:]}
        assert settings[default] == DEFAULTS
        assert len(set(settings.values())) == len(settings.keys() - {"default"})
