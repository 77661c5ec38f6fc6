"""Check everything between the `minizinc` command and a solution, and say how to mend it."""

import io
import sys
from collections.abc import Iterator

from fzn_sched.cli.diagnosis import driver, environment, registration
from fzn_sched.cli.diagnosis.finding import Finding, Level, all_well
from fzn_sched.installation import InstallationError, configuration

INDENT = " " * 9


def doctor() -> int:
    """Print the findings, and return 1 if any is a problem. Nothing is changed."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    problems = 0
    for level, text, remedy in _examine():
        problems += level is Level.PROBLEM
        print(level.value.ljust(len(INDENT)) + text.replace("\n", f"\n{INDENT}"), flush=True)
        if remedy:
            print(f"{INDENT}To mend: {remedy}")
    if problems:
        print(f"\n{problems} problem{'s' * (problems > 1)}. Mend from the top, and run again.")
        return 1
    print("\nfzn-sched is ready.")
    return 0


def _examine() -> Iterator[Finding]:
    """A check is left out when an earlier problem would make it fail too."""
    if hidden := environment.check_not_hidden():
        yield hidden
        return
    minizinc = driver.find_minizinc()
    driver_works = yield from all_well(driver.check_minizinc(minizinc))
    modules_work = yield from all_well(environment.check_modules())
    try:
        expected = configuration()
    except InstallationError as error:
        yield Finding(Level.PROBLEM, str(error))
        return
    command_works = yield from all_well(environment.check_command(str(expected["executable"])))
    if minizinc is None or not driver_works:
        return
    registered = yield from all_well(registration.check_registration(minizinc, expected))
    if modules_work and command_works:
        yield driver.check_solving(minizinc, None if registered else expected)
