"""The subcommands. Each is imported only when it runs, so that solving starts no later."""

from __future__ import annotations

import argparse
from importlib import import_module
from typing import NamedTuple


class Subcommand(NamedTuple):
    """`function` returns the exit code. It is given the arguments if it `takes_arguments`."""

    module: str
    function: str
    takes_arguments: bool
    purpose: str


SUBCOMMANDS = {
    "register": Subcommand("cli.register", "register", False, "make MiniZinc see this solver"),
    "unregister": Subcommand("cli.register", "unregister", False, "undo register"),
    "doctor": Subcommand("cli.doctor", "doctor", False, "check the installation"),
    "include-path": Subcommand(
        "cli.register", "include_path", False, "print the folder with sched.mzn for other solvers"
    ),
    "explain": Subcommand("explain.command", "main", True, "say why a model has no solution"),
    "challenge": Subcommand("challenge.command", "main", True, "run and score several solvers"),
}


def subcommand_help() -> str:
    lines = (f"  {name:<14}{entry.purpose}" for name, entry in SUBCOMMANDS.items())
    return "\n".join(["subcommands, as in `fzn-sched doctor`:", *lines])


def run_subcommand(name: str, arguments: list[str]) -> int:
    module, function, takes_arguments, purpose = SUBCOMMANDS[name]
    run = getattr(import_module(f"fzn_sched.{module}"), function)
    if takes_arguments:
        return int(run(arguments))
    argparse.ArgumentParser(prog=f"fzn-sched {name}", description=purpose).parse_args(arguments)
    return int(run())
