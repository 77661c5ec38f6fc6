"""Where this installation's files are, and the solver configuration that names them."""

import json
import os
import sys
import sysconfig
from pathlib import Path

COMMAND = "fzn-sched"


class InstallationError(Exception):
    """Something is wrong with the installation or its registration, worded for the user."""


def shared_folder() -> Path:
    """The folder with `solver.msc` and `mznlib/`: inside an installed wheel, or the checkout."""
    package = Path(__file__).resolve().parent
    for folder in (package / "share", package.parent):
        if (folder / "solver.msc").is_file() and (folder / "mznlib").is_dir():
            return folder
    raise InstallationError(f"solver.msc or mznlib is missing from {package}; reinstall it")


def configuration() -> dict[str, object]:
    """The content of `solver.msc`, with absolute paths into this environment."""
    shared = shared_folder()
    shipped = json.loads((shared / "solver.msc").read_text("utf-8"))
    return {**shipped, "executable": _find_executable(), "mznlib": str(shared / "mznlib")}


def _find_executable() -> str:
    """This environment's command, never another that comes earlier on PATH."""
    user_scheme = sysconfig.get_preferred_scheme("user")
    folders = [sysconfig.get_path("scripts")]
    if sys.prefix == sys.base_prefix:
        folders.append(sysconfig.get_path("scripts", user_scheme))
    running = Path(sys.argv[0]).resolve()
    if running.stem == COMMAND:
        folders.insert(0, str(running.parent))
    for folder in folders:
        executable = Path(folder, f"{COMMAND}.exe" if os.name == "nt" else COMMAND)
        if executable.is_file():
            return str(executable)
    raise InstallationError(
        f"there is no {COMMAND} command in {folders[0]}; install the package with pip first"
    )
