import json
import re

import pytest

from tests.examples import plain_searches
from tests.minizinc_driver.driving import CHECKOUT, STANDARD_DECOMPOSITIONS, calls, minizinc

EXAMPLES = CHECKOUT / "examples"
DECOMPOSED = [*STANDARD_DECOMPOSITIONS, "-I", CHECKOUT / "mznlib" / "portable"]
# Gecode, which does not learn, takes too long to prove these.
SEARCHED = ["batch_oven", "earliness_tardiness", "tank", "work_calendar"]
TESTED_ELSEWHERE = ["bakery", "planning_tables", "planning_timelines"]
ON_GECODE = sorted({path.stem for path in EXAMPLES.glob("*.mzn")} - {*SEARCHED, *TESTED_ELSEWHERE})
OBJECTIVE = 'output :: "objective" [show(_objective)];'


def proved(flags, name):
    """The optimum, and what the example prints."""
    output = minizinc(*flags, "--json-stream", EXAMPLES / f"{name}.mzn", model=OBJECTIVE)
    messages = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    last = {message["type"]: message for message in messages}
    assert last["status"]["status"] == "OPTIMAL_SOLUTION"
    sections = last["solution"]["output"]
    return int(sections["objective"]), sections["default"]


@pytest.mark.parametrize("name", ON_GECODE)
def test_optimum_is_that_of_the_decomposition(solver, name):
    assert proved([*solver, "-f"], name)[0] == proved(DECOMPOSED, name)[0]


@pytest.mark.parametrize("name", SEARCHED)
def test_optimum_is_that_of_a_plain_search(solver, name):
    assert proved([*solver, "-f"], name)[0] == getattr(plain_searches, name)()


@pytest.mark.parametrize("name", SEARCHED)
def test_example_compiles_for_other_solvers(name):
    flags = [*DECOMPOSED, "-c", "--output-fzn-to-stdout", "--no-output-ozn"]
    used = calls(minizinc(*flags, EXAMPLES / f"{name}.mzn"))
    assert used
    assert not [call for call in used if call.startswith("fzn_sched")]


def test_priorities_are_compared_level_by_level(solver):
    _, text = proved([*solver, "-f"], "soft_by_priority")
    refused = [int(count) for count in re.findall(r"refused: (\d+)", text)]
    assert refused == plain_searches.soft_by_priority()


def test_index_lists_every_example():
    listed = re.findall(r"^\| \[(.+?)\]", (EXAMPLES / "README.md").read_text(), re.MULTILINE)
    files = [*EXAMPLES.glob("*.mzn"), *EXAMPLES.glob("*.py")]
    folders = {f"{path.relative_to(EXAMPLES).parts[0]}/" for path in EXAMPLES.glob("*/**/*.mzn")}
    assert sorted(listed) == sorted([*(path.name for path in files), *folders])
