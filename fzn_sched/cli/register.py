"""Make this installation visible to MiniZinc, its IDE and the `minizinc` Python package.

All three read the solver configurations in one folder of the user's.
"""

import os
import shutil
import sys
from pathlib import Path

from fzn_sched.installation import (
    COMMAND,
    InstallationError,
    configuration,
    configuration_text,
    portable_folder,
    read_configuration,
)

SOLVER_ID = "org.fzn-sched.fzn-sched"


def register() -> int:
    """Write the user's solver configuration, and return an exit code."""
    try:
        target = registration_path()
        previous = _registered_executable(target)
        content = configuration()
        executable = content["executable"]
        _write_atomically(target, configuration_text(content))
    except (InstallationError, OSError) as error:
        return _refuse("register", error)
    print(f"Wrote {target}, which runs {executable}")
    if previous not in (None, executable):
        print(f"It replaces the registration of {previous}")
    if shutil.which("minizinc") is None:
        print("The minizinc command is not on PATH; MiniZinc will find the solver once installed.")
    print(f"Solve a model with: minizinc --solver {COMMAND} model.mzn")
    return 0


def unregister() -> int:
    """Remove what `register` wrote, and return an exit code."""
    try:
        target = registration_path()
        executable = _registered_executable(target)
        if executable is not None:
            target.unlink()
    except (InstallationError, OSError) as error:
        return _refuse("unregister", error)
    if executable is None:
        print(f"Nothing to remove: {target} does not exist")
    else:
        print(f"Removed {target}, which ran {executable}")
    return 0


def include_path() -> int:
    """Print the folder that gives other solvers `sched.mzn`, and return an exit code."""
    try:
        print(portable_folder())
    except InstallationError as error:
        return _refuse("find the library", error)
    return 0


def _refuse(action: str, error: Exception) -> int:
    cause = str(error)
    if isinstance(error, OSError) and error.filename:
        cause = f"{error.filename}: {error.strerror}"
    print(f"{COMMAND}: cannot {action}: {cause}", file=sys.stderr)
    return 1


def registration_path() -> Path:
    """In the folder that `minizinc --config-dirs` reports, found without needing `minizinc`."""
    variable, folder = ("APPDATA", "MiniZinc") if os.name == "nt" else ("HOME", ".minizinc")
    base = os.environ.get(variable)
    if not base:
        raise InstallationError(f"{variable} is not set, so MiniZinc has no folder for this user")
    return Path(base, folder, "solvers", f"{COMMAND}.msc")


def _registered_executable(target: Path) -> str | None:
    """What the configuration at `target` runs; None if there is none, an error if not ours."""
    if not os.path.lexists(target):
        return None
    content = read_configuration(target)
    if content is None or content.get("id") != SOLVER_ID:
        raise InstallationError(
            f"{target} is not a configuration of {SOLVER_ID}, so it was left alone; "
            "move it away and try again"
        )
    return str(content.get("executable"))


def _write_atomically(target: Path, text: str) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Not named *.msc, so MiniZinc never reads half a file.
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        draft.write_text(text, "utf-8", "surrogateescape")
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
