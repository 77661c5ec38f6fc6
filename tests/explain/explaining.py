"""Run `fzn-sched explain`, and read what it prints."""

import re
import subprocess
from typing import NamedTuple

from tests.minizinc_driver.driving import SOLVER_COMMAND

MEMBER = re.compile(
    r'[ ?] (?P<file>\S+):(?P<line>\d+)(?P<names>(?: "[^"]*")*)(?: \((?P<indices>.*?)\))?'
    r"(?:, called from .*?)?: (?P<text>.*)"
)


class Reported(NamedTuple):
    file: str
    line: int
    names: str
    indices: str | None
    text: str


def run(folder, *arguments, **options):
    return subprocess.run(
        [SOLVER_COMMAND, "explain", *map(str, arguments)],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=300,
        **options,
    )


def explain(folder, model, *arguments):
    """The output for a model given as text, which becomes `model.mzn`."""
    (folder / "model.mzn").write_text(model, "utf-8")
    finished = run(folder, "model.mzn", "-t", 0, *arguments)
    assert (finished.returncode, finished.stderr) == (0, "")
    return finished.stdout


def paragraph(output, heading):
    """The lines under the heading that matches."""
    paragraphs = [part.splitlines() for part in output.split("\n\n")]
    return next((lines[1:] for lines in paragraphs if re.search(heading, lines[0])), [])


def conflict_lines(output):
    return paragraph(output, "constraints conflict|This constraint cannot hold")


def conflict(output):
    matches = [MEMBER.fullmatch(line) for line in conflict_lines(output)]
    return [
        Reported(m["file"], int(m["line"]), *m.group("names", "indices", "text")) for m in matches
    ]
