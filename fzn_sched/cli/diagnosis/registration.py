"""Checks that `--solver fzn-sched` means this installation. MiniZinc itself is asked."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fzn_sched.cli.diagnosis.finding import Finding, Level, run
from fzn_sched.cli.register import SOLVER_ID, registration_path
from fzn_sched.installation import COMMAND, InstallationError, read_configuration, shell_line

Configuration = dict[str, Any]
REJECTED_FILE = re.compile(r"error loading solver configuration from file (.*)\nError was:\n(.*)")


def check_registration(minizinc: str, expected: Configuration) -> Iterator[Finding]:
    register = f"run {shell_line(expected['executable'], 'register')}"
    try:
        own_file = registration_path()
    except InstallationError as error:
        yield Finding(Level.PROBLEM, str(error), f"set it, and {register}")
        return
    listing = run(minizinc, "--solvers-json")
    solvers = _parsed(listing.output)
    if not isinstance(solvers, list):
        text = f"MiniZinc cannot list its solvers:\n{listing.last_words()}"
        remedy = f"move files out of {own_file.parent} until `minizinc --solvers-json` prints JSON"
        yield Finding(Level.PROBLEM, text, remedy)
        return
    rejected = {Path(file).resolve(): why for file, why in REJECTED_FILE.findall(listing.errors)}
    own_fault = _check_own_file(own_file, rejected.pop(own_file.resolve(), None), register)
    for file, why in rejected.items():
        yield Finding(Level.NOTE, f"MiniZinc rejects {file}: {why}", "correct or delete that file")
    if own_fault:
        yield own_fault
        return

    chosen = _parsed(run(minizinc, "--solver-json", COMMAND).output)
    if not isinstance(chosen, dict):
        text = "the solver is not registered, so MiniZinc and its IDE do not list it"
        yield Finding(Level.PROBLEM, text, register)
        return
    file = _file_of(chosen)
    fault = _difference(chosen, expected)
    if fault is None:
        yield Finding(Level.OK, f"registered in {file}")
        for other in sorted({_file_of(one) for one in solvers if one["id"] == SOLVER_ID} - {file}):
            text = f"{other} also configures this solver, and the IDE or Solver.lookup may take it"
            yield Finding(Level.NOTE, text, "delete one of the two files")
    elif file == own_file.resolve():
        yield Finding(Level.PROBLEM, f"{file} {fault}", register)
    elif on_path := _entry_on_solver_path(file):
        text = f"{file} comes first through MZN_SOLVER_PATH, and {fault}"
        remedy = f"take {on_path} off MZN_SOLVER_PATH, or delete that file"
        yield Finding(Level.PROBLEM, text, remedy)
    else:
        remedy = "delete that file" if own_file.exists() else register
        yield Finding(Level.PROBLEM, f"MiniZinc takes {file}, which {fault}", remedy)


def _check_own_file(file: Path, rejection: str | None, register: str) -> Finding | None:
    if not os.path.lexists(file):
        return None
    content = read_configuration(file)
    if content is None or content.get("id") != SOLVER_ID:
        fault = "is damaged or unreadable" if content is None else "belongs to another solver"
        return Finding(Level.PROBLEM, f"{file} {fault}", f"move it away, and {register}")
    if rejection is not None:
        return Finding(Level.PROBLEM, f"MiniZinc rejects {file}: {rejection}", register)
    return None


def _difference(chosen: Configuration, expected: Configuration) -> str | None:
    """The first way in which the configuration that MiniZinc chose is not the expected one."""
    if chosen["id"] != SOLVER_ID:
        return f"belongs to another solver, {chosen['id']}"
    for key, verb in (("executable", "runs"), ("mznlib", "takes its library from")):
        path = chosen["extraInfo"].get(key) or chosen.get(key)
        if not path:
            return f"names no {key}"
        if not os.path.exists(path):
            return f"{verb} {path}, which is gone: its environment was moved or deleted"
        if not os.path.samefile(path, expected[key]):
            return f"is from another environment: it {verb} {path}"
    # As written, since MiniZinc rewords some of what it reads.
    written = read_configuration(_file_of(chosen)) or chosen
    if lacking := [flag for flag in _flags(expected) if flag not in _flags(written)]:
        return f"is out of date (release {chosen['version']}): it lacks {', '.join(lacking)}"
    if chosen["version"] != expected["version"]:
        return f"is from release {chosen['version']}, and this is {expected['version']}"
    keys = (expected.keys() | {"extraFlags"}) - {"executable", "mznlib"}
    if changed := sorted(key for key in keys if written.get(key, []) != expected.get(key, [])):
        return f"is out of date or was edited: it differs in {', '.join(changed)}"
    return None


def _flags(content: Configuration) -> list[str]:
    extra = (flag[0] for flag in content.get("extraFlags", []) if flag)
    return [*content.get("stdFlags", []), *extra]


def _entry_on_solver_path(file: Path) -> str | None:
    for entry in filter(None, os.environ.get("MZN_SOLVER_PATH", "").split(os.pathsep)):
        if any(found.resolve() == file for found in Path(entry).glob("*.msc")):
            return entry
    return None


def _file_of(solver: Configuration) -> Path:
    return Path(solver["extraInfo"]["configFile"]).resolve()


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return None
