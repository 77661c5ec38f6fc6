"""When and how the page is written. It never costs the answer."""

import os
import signal
import time

import pytest

from tests.command.running import (
    COMPLETE,
    PATIENCE_SECONDS,
    SEPARATOR,
    UNKNOWN,
    finished,
    pigeonholes,
    started,
)
from tests.report.pages import Page

GANTT = ("--gantt", "page.html")
TASKS = """
    var 0..0: a; var 0..2: b;
    constraint fzn_sched_disjunctive_strict([a, b], [2, 3]);
"""
QUICK = f"var 0..0: x :: output_var; {TASKS} solve minimize x;"
ANSWER = f"x = 0;\n{SEPARATOR}{COMPLETE}"
# The score reaches 2 at once, and 3 is never refuted.
ENDLESS = f"""
    var 0..3: score :: output_var; var bool: modest;
    {TASKS} {pigeonholes(20, unless="modest")}
    constraint int_le_reif(score, 2, modest);
    solve :: int_search([score], input_order, indomain_min, complete) maximize score;
"""


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_signal_leaves_the_page_of_the_printed_solution(tmp_path, number):
    with started(tmp_path, ENDLESS, "-v", *GANTT) as process:
        assert any("objective 2" in line for line in process.stderr)
        process.send_signal(number)
        assert finished(process).out == f"score = 2;\n{SEPARATOR}"
    page = Page(tmp_path / "page.html")
    assert (page.title, page.tasks) == ("The best solution found", [("a", 0, 2), ("b", 2, 5)])
    assert (page.facts["objective (maximize)"], page.facts["bound"]) == ("2", "3")
    assert [row[1] for row in page.history if row[4]] == [0, 1, 2]
    assert "Stopped: interrupted" in page.text
    assert sorted(os.listdir(tmp_path)) == ["model.fzn", "page.html"]


def test_page_is_whole_and_has_a_schedule_while_the_search_runs(tmp_path):
    path, deadline = tmp_path / "page.html", time.monotonic() + PATIENCE_SECONDS
    with started(tmp_path, ENDLESS, *GANTT) as process:
        while not (path.exists() and (page := Page(path)).tasks):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert process.poll() is None
    assert "still running" in page.text
    assert page.text.endswith("</script>\n")


def test_old_page_is_replaced_and_not_written_into(solve, tmp_path):
    (tmp_path / "page.html").write_text("old")
    with open(tmp_path / "page.html") as old:
        assert solve(QUICK, *GANTT) == (0, ANSWER, "")
        assert old.read() == "old"
    assert Page(tmp_path / "page.html").tasks


def test_time_limit_without_a_solution(solve, tmp_path):
    assert solve(pigeonholes(20) + "solve satisfy;", "-t", 300, *GANTT) == (0, UNKNOWN, "")
    page = Page(tmp_path / "page.html")
    assert (page.title, page.schedule) == ("No solution was found", None)
    assert "Stopped: time limit" in page.text


def test_unsatisfiable_model(solve, tmp_path):
    solve(pigeonholes(2) + "solve satisfy;", *GANTT)
    assert Page(tmp_path / "page.html").title == "There is no solution"


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("missing/page.html", "No such file or directory"),
        ("folder.html", "it is not a regular file"),
        ("model.fzn", "its name must end in .html"),
    ],
)
def test_unwritable_path_is_refused_before_solving(solve, tmp_path, path, cause):
    (tmp_path / "folder.html").mkdir()
    message = f"fzn-sched: error: cannot write the page {path}: {cause}\n"
    assert solve(QUICK, "--gantt", path) == (1, "", message)
    assert (tmp_path / "model.fzn").read_text() == QUICK


def test_bad_input_leaves_an_earlier_page_alone(solve, tmp_path):
    (tmp_path / "page.html").write_text("old")
    assert solve("var", *GANTT).code == 1
    assert (tmp_path / "page.html").read_text() == "old"


def test_failed_write_is_one_warning_and_keeps_the_answer(solve, tmp_path):
    patch = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))"
    warning = "fzn-sched: warning: cannot write the page page.html: File too large\n"
    assert solve(QUICK, *GANTT, patch=patch) == (0, ANSWER, warning)
    assert os.listdir(tmp_path) == ["model.fzn"]


def test_answer_does_not_wait_for_the_page(tmp_path):
    patch = "import time, fzn_sched.report.page as p; p.Page.write = lambda *_: time.sleep(600)"
    with started(tmp_path, QUICK, *GANTT, patch=patch) as process:
        assert process.stdout.read(len(ANSWER)) == ANSWER


def test_page_is_written_even_if_the_output_pipe_is_closed(solve, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    assert solve(QUICK, *GANTT, stdout=writing) == (0, None, "")
    os.close(writing)
    assert Page(tmp_path / "page.html").title == "An optimal solution"


@pytest.mark.parametrize(("path", "is_imported"), [("", False), ("page.html", True)])
def test_report_is_imported_only_for_a_page(solve, path, is_imported):
    result = solve(QUICK, "--gantt", path, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert result.out == ANSWER
    assert ["fzn_sched.report" in result.err, "plotly" in result.err] == [is_imported] * 2
