"""`--checked` runs the tests on the build with assertions and sanitizers.

It applies to this process and to xdist workers. A test that starts the `fzn-sched` command
still gets the release build.
"""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import spec_from_file_location
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]
CHECKED_BUILD = CHECKOUT / "build" / "checked"
SUFFIX = EXTENSION_SUFFIXES[0]


class CheckedBuildFinder:
    """Finds each compiled module in the checked build, and leaves the rest to the checkout."""

    def find_spec(self, name, path=None, target=None):
        stem = name.replace(".", "/")
        is_compiled = all((CHECKOUT / f"{stem}{kind}").exists() for kind in (".py", ".pxd"))
        if not is_compiled:
            return None
        extension = CHECKED_BUILD / f"{stem}{SUFFIX}"
        if not extension.exists():
            raise ImportError(f"--checked: {extension} is missing; run `make checked`", name=name)
        return spec_from_file_location(name, extension)


def pytest_addoption(parser):
    parser.addoption(
        "--checked", action="store_true", help="import the compiled modules from build/checked"
    )


def pytest_configure(config):
    if not config.getoption("--checked"):
        return
    if not any(CHECKED_BUILD.rglob(f"*{SUFFIX}")):
        raise pytest.UsageError(
            f"--checked: nothing is built in {CHECKED_BUILD}; run `make checked`"
        )
    finder = CheckedBuildFinder()
    too_early = [name for name in list(sys.modules) if finder.find_spec(name)]
    if too_early:
        raise pytest.UsageError(f"--checked: the release build of {too_early[0]} is already loaded")
    sys.meta_path.insert(0, finder)


def pytest_report_header(config):
    return f"build: {'checked' if config.getoption('--checked') else 'release'}"
