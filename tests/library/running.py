"""Run whichever `minizinc` is on PATH on a model that uses the library."""

import re
import subprocess

from tests.library.writing import read_rows
from tests.minizinc_driver.driving import CHECKOUT, STANDARD_DECOMPOSITIONS

PORTABLE = ["-I", str(CHECKOUT / "mznlib" / "portable")]
DECOMPOSED = [*STANDARD_DECOMPOSITIONS, *PORTABLE]


def attempt(flags, model):
    return subprocess.run(
        ["minizinc", *flags, "--input-from-stdin"],
        input=model,
        capture_output=True,
        text=True,
        timeout=60,
    )


def output_of(flags, model):
    """Standard output of a run that must succeed, with no warning but of having no solution."""
    run = attempt(flags, model)
    assert run.returncode == 0, f"{model}\n{run.stdout[-500:]}\n{run.stderr}"
    warnings = re.findall(r"(?i)warning:(?! model inconsistency)", run.stderr)
    assert not warnings, f"{model}\n{run.stderr}"
    return run.stdout


def all_rows(flags, model):
    output = output_of([*flags, "-a"], model)
    assert output.endswith(("==========\n", "=====UNSATISFIABLE=====\n")), f"{model}\n{output}"
    return set(read_rows(output))
