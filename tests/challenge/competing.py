"""Small challenges, and solvers whose answers a test chooses."""

import json
import subprocess
import sys
import time
from pathlib import Path

import psutil

from fzn_sched.challenge.command import main

COMMAND = [str(Path(sys.executable).with_name("fzn-sched")), "challenge"]
# With low = 3 the optimum is x = 3, y = 4.
MODEL = """
    int: low;
    var 0..9: x; var 0..9: y;
    constraint x >= low /\\ x < y;
    solve minimize y;
"""
OPTIMUM = "x = 3;\ny = 4;\n----------\n=========="


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def problem(folder, instances=1):
    data = {f"{number}.dzn": "low = 3;" for number in range(instances)}
    return write(folder / "problem", {"model.mzn": MODEL, **data})


class Scripted:
    def __init__(self, folder, name, says=OPTIMUM, flags=("-i", "-f", "-p"), **script):
        self.folder = folder / name
        self.msc = self.folder / "solver.msc"
        self.hold = self.folder / "hold"
        program = Path(__file__).with_name("scripted_solver.py")
        configuration = {
            "id": f"test.{name}",
            "name": name,
            "version": "1",
            "executable": [sys.executable, "-S", str(program), str(self.folder / "script.json")],
            "stdFlags": flags,
        }
        files = {"solver.msc": configuration, "script.json": {"says": says, **script}}
        write(self.folder, {name: json.dumps(content) for name, content in files.items()})

    def calls(self):
        log = self.folder / "calls"
        lines = log.read_text().split("\n")[:-1] if log.exists() else []
        return [json.loads(line) for line in lines]

    def living(self):
        return [pid for call in self.calls() for pid in call["processes"] if _is_alive(pid)]


def challenge(*arguments):
    """The exit code of the command, run in this process."""
    return main([str(argument) for argument in arguments])


def start_challenge(*arguments):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def records(kind, path="challenge.jsonl"):
    lines = [line for line in Path(path).read_text().splitlines() if not line.endswith("(torn)")]
    return [record for record in map(json.loads, lines[1:]) if record["type"] == kind]


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)


def _is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
