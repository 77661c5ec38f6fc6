"""Checks of MiniZinc: that it is there and recent enough, and that it solves with this solver."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from glob import escape, glob
from pathlib import Path

from fzn_sched.cli.diagnosis.finding import Finding, Level, Outcome, run
from fzn_sched.installation import COMMAND, how_to_reinstall, unregistered_text

OLDEST_VERSION = (2, 6, 4)
GET_MINIZINC = (
    f"install MiniZinc {'.'.join(map(str, OLDEST_VERSION))} or later, with the system's package "
    "manager or from minizinc.org, and put its folder first on PATH"
)
BUNDLE_FOLDERS = [
    "{home}/MiniZinc*/bin",
    "{home}/Applications/MiniZinc*/bin",
    "{home}/Applications/MiniZincIDE.app/Contents/Resources",
    "{home}/Applications/MiniZincIDE.app/Contents/Resources/bin",
    "{home}/AppData/Local/Programs/MiniZinc*",
    "/Applications/MiniZincIDE.app/Contents/Resources",
    "/Applications/MiniZincIDE.app/Contents/Resources/bin",
    "/opt/MiniZinc*/bin",
    "/opt/homebrew/bin",
    "/snap/bin",
    "C:/Program Files*/MiniZinc*",
]
MODEL = """
include "disjunctive.mzn";
array [1..3] of int: duration = [2, 3, 4];
array [1..3] of var 0..20: start;
var 0..20: finish;
constraint disjunctive(start, duration);
constraint forall (task in 1..3) (start[task] + duration[task] <= finish);
solve minimize finish;
output ["finish = \\(finish)\\n"];
"""
PROVED_OPTIMUM = re.compile(r"^finish = 9\n(%.*\n)*-{10}\n(%.*\n)*={10}$", re.MULTILINE)


def find_minizinc() -> str | None:
    """The one on PATH, or else one that came with the IDE."""
    home = escape(os.path.expanduser("~"))
    bundles = (folder for place in BUNDLE_FOLDERS for folder in glob(place.format(home=home)))
    return shutil.which("minizinc") or shutil.which("minizinc", path=os.pathsep.join(bundles))


def check_minizinc(minizinc: str | None) -> Iterator[Finding]:
    if minizinc is None:
        text = "MiniZinc is neither on PATH nor where its IDE is usually installed"
        yield Finding(Level.PROBLEM, text, GET_MINIZINC)
        return
    answer = run(minizinc, "--version")
    version = re.search(r"version ((\d+)\.(\d+)\.(\d+))", answer.output)
    if not answer.succeeded or version is None:
        text = f"{minizinc} does not give its version:\n{answer.last_words()}"
        yield Finding(Level.PROBLEM, text, GET_MINIZINC)
    elif tuple(map(int, version.groups()[1:])) < OLDEST_VERSION:
        text = f"MiniZinc {version[1]} at {minizinc} is too old"
        yield Finding(Level.PROBLEM, text, GET_MINIZINC)
    else:
        yield Finding(Level.OK, f"MiniZinc {version[1]} at {minizinc}")
        if shutil.which("minizinc") is None:
            text = "only the IDE is sure to find this MiniZinc"
            yield Finding(Level.NOTE, text, f"add {Path(minizinc).parent} to PATH")


def check_solving(minizinc: str, unregistered: dict[str, object] | None) -> Finding:
    """Solve by the solver's name, or with the configuration `unregistered` if one is given."""
    with tempfile.TemporaryDirectory() as folder:
        model, solver = Path(folder, "tiny.mzn"), COMMAND
        model.write_text(MODEL, "utf-8")
        if unregistered is not None:
            solver = str(Path(folder, "unregistered.msc"))
            Path(solver).write_text(unregistered_text(unregistered), "utf-8", "surrogateescape")
        command = [minizinc, "--solver", solver, str(model)]
        solving = run(*command)
        if not solving.succeeded or not PROVED_OPTIMUM.search(solving.output):
            text = f"a tiny model was not solved to its optimum, 9:\n{solving.last_words()}"
            return Finding(Level.PROBLEM, text, _remedy_for(solving))
        flattening = run(*command, "--compile", "--output-fzn-to-stdout", "--no-output-ozn")
    if "constraint fzn_sched_" not in flattening.output:
        text = "MiniZinc decomposes `disjunctive`, so files are missing from the solver's mznlib"
        return Finding(Level.PROBLEM, text, how_to_reinstall())
    aside = "" if unregistered is None else ", without the registration"
    return Finding(Level.OK, f"MiniZinc solved a tiny model with this installation{aside}")


def _remedy_for(failure: Outcome) -> str:
    if "MZN_STDLIB_DIR" in os.environ:
        return "unset MZN_STDLIB_DIR, which replaces MiniZinc's standard library"
    if re.search(r"unrecognized (option|arguments)", failure.errors, re.IGNORECASE):
        return "take that flag out of solverDefaults in MiniZinc's Preferences.json"
    return f"if other solvers fail too, reinstall MiniZinc; if only this one, {how_to_reinstall()}"
