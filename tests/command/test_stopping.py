"""However a run ends, the best solution is printed whole and nothing false is claimed."""

import os
import signal

import pytest

from tests.command.running import (
    COMPLETE,
    ENDLESS,
    SEPARATOR,
    UNKNOWN,
    endless_solution,
    finished,
    pigeonholes,
    started,
)

SIGNALS = [signal.SIGTERM, signal.SIGINT]
MANY = "var 1..1000000000: x :: output_var; solve satisfy;"


def wait_for_log(process, message):
    assert any(message in line for line in process.stderr)


def test_best_solution_is_printed_at_the_time_limit(solve):
    # A busy machine may need a longer limit to get that far.
    for milliseconds in (700, 4000, 20_000):
        result = solve(ENDLESS, "-v", "-s", "-t", milliseconds)
        if "objective 2" in result.err:
            break
    assert result.code == 0
    assert result.out.startswith(endless_solution(2) + "%%%mzn-stat: ")
    assert (result.statistics["objective"], result.statistics["objectiveBound"]) == ("2", "3")
    assert "stopped: time limit" in result.err


def test_time_limit_without_a_solution_is_unknown(solve):
    assert solve(pigeonholes(20) + "solve satisfy;", "-t", 400) == (0, UNKNOWN, "")


@pytest.mark.parametrize("number", SIGNALS)
def test_best_solution_is_printed_on_a_signal(tmp_path, number):
    with started(tmp_path, ENDLESS, "-v") as process:
        wait_for_log(process, "objective 2")
        process.send_signal(number)
        result = finished(process)
    assert (result.code, result.out) == (0, endless_solution(2))
    assert "stopped: interrupted" in result.err


def test_signal_does_not_cut_a_solution_that_is_being_written(tmp_path):
    with started(tmp_path, ENDLESS, "-i") as process:
        first = os.read(process.stdout.fileno(), 1).decode()
        process.send_signal(signal.SIGTERM)
        result = finished(process)
    texts = [endless_solution(score) for score in range(3)]
    assert first + result.out in ["".join(texts[:count]) for count in (1, 2, 3)]
    assert (result.code, result.err) == (0, "")


@pytest.mark.parametrize("number", SIGNALS)
def test_signal_while_loading(tmp_path, number):
    os.mkfifo(tmp_path / "model.fzn")
    with started(tmp_path, None) as process, open(tmp_path / "model.fzn", "w"):
        process.send_signal(number)
        assert finished(process) == (0, UNKNOWN, "")


def test_time_limit_while_loading(tmp_path, solve):
    os.mkfifo(tmp_path / "model.fzn")
    result = solve(None, "-s", "-t", 200)
    assert (result.code, result.status, result.err) == (0, UNKNOWN, "")
    assert result.statistics["nSolutions"] == "0"


def test_output_pipe_closed_midway_ends_quietly(tmp_path):
    with started(tmp_path, MANY, "-a") as process:
        assert process.stdout.readline() == "x = 1;\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


@pytest.fixture
def unread_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_output_pipe_closed_before_the_last_line_ends_quietly(solve, unread_pipe):
    model = "var 1..3: x :: output_var; solve minimize x;"
    assert solve(model, stdout=unread_pipe) == (0, None, "")


def test_closed_log_does_not_cost_the_answer(solve, unread_pipe):
    result = solve("var 1..3: x :: output_var; solve minimize x;", "-v", stderr=unread_pipe)
    assert result == (0, f"x = 1;\n{SEPARATOR}{COMPLETE}", None)


def test_missing_log_stream_leaves_the_output_clean(solve):
    result = solve(MANY, "-v", patch="import sys; sys.stderr = None")
    assert result == (0, f"x = 1;\n{SEPARATOR}", "")


def test_missing_output_stream_is_an_error(solve):
    result = solve(MANY, patch="import sys; sys.stdout = None")
    assert result == (1, "", "fzn-sched: error: cannot write the output: it is closed\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_full_disk_is_an_error(solve):
    with open("/dev/full", "w") as full:
        result = solve(MANY, stdout=full)
    assert result.code == 1
    assert result.err == "fzn-sched: error: cannot write the output: No space left on device\n"
