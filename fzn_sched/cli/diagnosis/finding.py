"""What a check reports, and how it runs another program."""

import subprocess
from collections.abc import Generator, Iterable
from enum import Enum
from pathlib import Path
from typing import NamedTuple

PATIENCE_SECONDS = 60
QUOTED_LINES = 6


class Level(Enum):
    OK = "ok"
    NOTE = "note"
    PROBLEM = "PROBLEM"


class Finding(NamedTuple):
    level: Level
    text: str
    remedy: str = ""


def all_well(findings: Iterable[Finding]) -> Generator[Finding, None, bool]:
    """Pass the findings on, and return whether none was a problem."""
    well = True
    for finding in findings:
        well = well and finding.level is not Level.PROBLEM
        yield finding
    return well


class Outcome(NamedTuple):
    succeeded: bool
    output: str
    errors: str

    def last_words(self) -> str:
        lines = f"{self.output}\n{self.errors}".splitlines()
        return "\n".join([f"| {line}" for line in lines if line.strip()][-QUOTED_LINES:])


def run(*command: str | Path) -> Outcome:
    """A program that cannot start, crashes or hangs is an outcome like any other."""
    try:
        ended = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="surrogateescape",
            timeout=PATIENCE_SECONDS,
        )
    except OSError as error:
        return Outcome(False, "", str(error.strerror))
    except subprocess.TimeoutExpired:
        return Outcome(False, "", f"no answer in {PATIENCE_SECONDS} seconds")
    silent_failure = f"exit code {ended.returncode}" if ended.returncode else ""
    return Outcome(ended.returncode == 0, ended.stdout, ended.stderr or silent_failure)
