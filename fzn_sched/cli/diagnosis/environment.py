"""Checks of the Python side: the package, its compiled modules and its command."""

import re
import sys
from collections.abc import Iterator
from importlib import metadata
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from fzn_sched import __version__
from fzn_sched.cli.diagnosis.finding import Finding, Level, run
from fzn_sched.installation import (
    COMMAND,
    checkout_folder,
    how_to_reinstall,
    interpreter_of,
    package_folder,
    shell_line,
)

# Run in a process of its own, since a damaged library can crash the one that loads it.
LOAD_MODULES = """
import importlib, sys
sys.path.insert(0, sys.argv[1])
for name in sys.argv[2:]:
    try:
        importlib.import_module(name)
    except Exception as error:
        sys.exit(f"{name}: {error}")
"""


def check_not_hidden() -> Finding | None:
    """`python -m` prefers a checkout in the current folder to the installed package."""
    code = "import fzn_sched; print(fzn_sched.__path__[0], end='')"
    installed = run(sys.executable, "-P", "-X", "utf8", "-c", code)
    if not installed.succeeded or Path(installed.output).resolve() == package_folder():
        return None
    return Finding(
        Level.PROBLEM,
        f"{package_folder()} hides the package installed in {installed.output}",
        f"run from another folder, or run {shell_line(sys.executable, '-P')} -m fzn_sched doctor",
    )


def check_modules() -> Iterator[Finding]:
    package, checkout = package_folder(), checkout_folder()
    make = f"run {shell_line('make', '-C', str(checkout))}"
    build_again = f"{make} build" if checkout else how_to_reinstall()
    if missing := _missing_requirements():
        install = shell_line(sys.executable, "-m", "pip", "install", *missing)
        yield Finding(Level.PROBLEM, f"not installed: {', '.join(missing)}", f"run {install}")
        return
    sources = (types.with_suffix(".py") for types in sorted(package.rglob("*.pxd")))
    builds = {source: _build_of(source) for source in sources if source.exists()}
    if unbuilt := [source for source, build in builds.items() if build is None]:
        python = f"Python {sys.version_info.major}.{sys.version_info.minor}"
        text = f"not compiled for {python}: {unbuilt[0]} ({len(unbuilt)} of {len(builds)} modules)"
        yield Finding(Level.PROBLEM, text, build_again)
        return
    names = [".".join(path.relative_to(package.parent).with_suffix("").parts) for path in builds]
    loading = run(sys.executable, "-P", "-c", LOAD_MODULES, package.parent, *names)
    if not loading.succeeded:
        text = f"the compiled modules do not load:\n{loading.last_words()}"
        yield Finding(Level.PROBLEM, text, f"{make} clean build" if checkout else build_again)
        return
    yield Finding(Level.OK, f"fzn-sched {__version__} in {package}: {len(names)} compiled modules")
    # In a wheel the files' times say only in which order they were unpacked.
    for source, build in builds.items() if checkout else ():
        if build is not None and build.stat().st_mtime < source.stat().st_mtime:
            yield Finding(Level.NOTE, f"{source} has changed since it was compiled", build_again)
            break


def check_command(executable: str) -> Iterator[Finding]:
    interpreter = interpreter_of(Path(executable))
    is_virtual = sys.prefix != sys.base_prefix
    if is_virtual and interpreter and not interpreter.parent.parent.samefile(sys.prefix):
        text = f"{executable} starts another environment's {interpreter}, as it does in a copy"
        yield Finding(Level.PROBLEM, text, how_to_reinstall())
        return
    answer = run(executable, "--version")
    if answer.succeeded and answer.output.split() == [COMMAND, __version__]:
        yield Finding(Level.OK, f"the command {executable} starts")
    else:
        text = f"{executable} does not start {COMMAND} {__version__}:\n{answer.last_words()}"
        yield Finding(Level.PROBLEM, text, how_to_reinstall())


def _build_of(source: Path) -> Path | None:
    return next(filter(Path.exists, map(source.with_suffix, EXTENSION_SUFFIXES)), None)


def _missing_requirements() -> list[str]:
    """One with a marker belongs to an extra or to some platforms, and is not looked for."""
    return [
        requirement
        for distribution in list(metadata.distributions(name=COMMAND))[:1]
        for requirement in distribution.requires or []
        if ";" not in requirement
        and not list(metadata.distributions(name=re.split(r"[^\w.-]", requirement)[0]))
    ]
