import json
import os
import shutil
import subprocess
import sys

import pytest

import fzn_sched
from fzn_sched import installation
from fzn_sched.cli.register import SOLVER_ID, register, unregister
from tests.minizinc_driver.driving import CHECKOUT, SOLVER_COMMAND, minizinc


@pytest.fixture
def configuration(tmp_path, monkeypatch):
    """Where the registration goes, in a temporary home."""
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("MZN_SOLVER_PATH", raising=False)
    return tmp_path / ".minizinc" / "solvers" / "fzn-sched.msc"


def known_to_minizinc():
    return [found for found in json.loads(minizinc("--solvers-json")) if found["id"] == SOLVER_ID]


def test_checkout_configuration_matches_the_package():
    checkout = json.loads((CHECKOUT / "solver.msc").read_text())
    assert (checkout["id"], checkout["version"]) == (SOLVER_ID, fzn_sched.__version__)


def test_minizinc_sees_the_solver_only_while_it_is_registered(configuration, capsys):
    assert register() == 0
    assert f"Wrote {configuration}" in capsys.readouterr().out
    assert list(configuration.parent.iterdir()) == [configuration]
    [found] = known_to_minizinc()
    assert found["executable"] == str(SOLVER_COMMAND)
    assert found["mznlib"] == str(CHECKOUT / "mznlib")

    assert unregister() == 0
    assert f"Removed {configuration}" in capsys.readouterr().out
    assert known_to_minizinc() == []
    assert unregister() == 0
    assert "Nothing to remove" in capsys.readouterr().out


def test_minizinc_need_not_be_on_path(configuration, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    assert register() == 0
    assert "not on PATH" in capsys.readouterr().out
    assert configuration.exists()


def test_another_environments_registration_is_replaced_and_named(configuration, capsys):
    configuration.parent.mkdir(parents=True)
    configuration.write_text(json.dumps({"id": SOLVER_ID, "executable": "/old/fzn-sched"}))
    assert register() == 0
    assert "replaces the registration of /old/fzn-sched" in capsys.readouterr().out
    assert json.loads(configuration.read_text())["executable"] == str(SOLVER_COMMAND)


@pytest.mark.parametrize("action", [register, unregister])
@pytest.mark.parametrize("content", [b'{"id": "org.example.other"}', b"[]", b"\xff not JSON"])
def test_someone_elses_file_is_left_alone(configuration, capsys, action, content):
    configuration.parent.mkdir(parents=True)
    configuration.write_bytes(content)
    assert action() == 1
    assert f"{configuration} is not a configuration of" in capsys.readouterr().err
    assert configuration.read_bytes() == content


def test_unusable_folder_is_named(configuration, capsys):
    configuration.parents[1].write_text("a file where a folder should be")
    assert register() == 1
    assert capsys.readouterr().err.startswith(f"fzn-sched: cannot register: {configuration.parent}")


def test_missing_home_is_named(configuration, monkeypatch, capsys):
    monkeypatch.delenv("HOME")
    assert register() == 1
    assert "HOME is not set" in capsys.readouterr().err


def test_installed_layout_in_an_awkward_folder(configuration, tmp_path, monkeypatch):
    package = tmp_path / 'café "site" \\ packages' / "fzn_sched"
    shutil.copytree(CHECKOUT / "mznlib", package / "share" / "mznlib")
    shutil.copy(CHECKOUT / "solver.msc", package / "share")
    monkeypatch.setattr(installation, "__file__", str(package / "installation.py"))
    assert register() == 0
    assert json.loads(configuration.read_text())["mznlib"] == str(package / "share" / "mznlib")
    model = 'include "disjunctive.mzn"; var 0..9: s; constraint disjunctive([s, 3], [2, 2]);'
    flags = ["--solver", "fzn-sched", "-c", "--output-fzn-to-stdout", "--no-output-ozn"]
    assert "fzn_sched_disjunctive_strict" in minizinc(*flags, model=model)


def test_the_challenge_images_preferences_make_it_the_default_solver(configuration):
    assert register() == 0
    shutil.copy(CHECKOUT / "docker" / "Preferences.json", configuration.parents[1])
    flags = ["-i", "--output-mode", "dzn", "--output-objective", "-f", "-p", "2"]
    bakery = CHECKOUT / "examples" / "bakery.mzn"
    output = minizinc(*flags, bakery)
    assert "_objective = 210;" in output
    assert f"{SOLVER_ID}, default solver" in minizinc("--solvers")


def test_python_package_solves_with_the_registered_command(configuration):
    subprocess.run([SOLVER_COMMAND, "register"], check=True)
    # In a process of its own, since the package remembers the solvers that it first saw.
    code = """if True:
        import sys
        from minizinc import Instance, Model, Solver
        result = Instance(Solver.lookup("fzn-sched"), Model(sys.argv[1])).solve(free_search=True)
        print(result.status, result.objective)
    """
    command = [sys.executable, "-c", code, CHECKOUT / "examples" / "bakery.mzn"]
    output = subprocess.check_output(command, text=True, timeout=120)
    assert output.split() == ["OPTIMAL_SOLUTION", "210"]
    subprocess.run([SOLVER_COMMAND, "unregister"], check=True)
    assert os.listdir(configuration.parent) == []
