"""The command line."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NamedTuple

from fzn_sched import __version__
from fzn_sched.cli.subcommands import subcommand_help

MAX_THREADS = 256


class Options(NamedTuple):
    path: str
    all_solutions: bool
    intermediate: bool
    solution_limit: int | None
    free: bool
    threads: int
    seed: int
    statistics: bool
    milliseconds: int
    verbose: bool


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit()) or len(text) > 30:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def _threads(text: str) -> int:
    if not 1 <= _count(text) <= MAX_THREADS:
        raise argparse.ArgumentTypeError(f"{text} is not from 1 to {MAX_THREADS}")
    return int(text)


def parse_options(arguments: Sequence[str]) -> Options:
    parser = argparse.ArgumentParser(
        prog="fzn-sched",
        description="Solve a FlatZinc file. For a .mzn model, use `minizinc --solver fzn-sched`.",
        epilog=subcommand_help(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )

    def switch(flag: str, name: str, meaning: str) -> None:
        parser.add_argument(flag, dest=name, action="store_true", help=meaning)

    add = parser.add_argument
    add("path", metavar="model.fzn")
    switch("-a", "all_solutions", "print all solutions, or each better one when optimising")
    switch("-i", "intermediate", "print each better solution when optimising")
    add("-n", dest="solution_limit", type=_count, metavar="N", help="stop after N solutions")
    switch("-f", "free", "free search: do not follow the search annotation")
    add("-p", dest="threads", type=_threads, default=1, metavar="N", help="use N threads")
    add("-r", dest="seed", type=int, default=0, metavar="SEED", help="random seed")
    switch("-s", "statistics", "print statistics")
    add("-t", dest="milliseconds", type=_count, default=0, metavar="MS", help="time limit")
    switch("-v", "verbose", "log progress to standard error")
    add("--version", action="version", version=f"fzn-sched {__version__}")
    return Options(**vars(parser.parse_args(arguments)))
