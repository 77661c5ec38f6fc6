"""Where this installation's files are, and the solver configuration that names them."""

import json
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

COMMAND = "fzn-sched"
# An installer names the interpreter after `#!`, or in a line for `sh` if the path is awkward.
_INTERPRETER = re.compile(r"""#!/bin/sh\n'''exec' (["']?)(/.+?)\1 "\$0"|#!(/\S*python\S*)""")


class InstallationError(RuntimeError):
    """Something is wrong with the installation or its registration, worded for the user."""


def shared_folder() -> Path:
    """The folder with `solver.msc` and `mznlib/`: inside an installed wheel, or the checkout."""
    package = package_folder()
    for folder in (package / "share", package.parent):
        if (folder / "solver.msc").is_file() and (folder / "mznlib").is_dir():
            return folder
    raise InstallationError(f"solver.msc or mznlib is missing from {package}; {how_to_reinstall()}")


def portable_folder() -> Path:
    """The folder with the `sched.mzn` that any solver can use."""
    return shared_folder() / "mznlib" / "portable"


def configuration() -> dict[str, object]:
    """The content of `solver.msc`, with absolute paths into this environment."""
    shared = shared_folder()
    shipped = read_configuration(shared / "solver.msc")
    if shipped is None:
        raise InstallationError(f"{shared / 'solver.msc'} cannot be read; {how_to_reinstall()}")
    executable = _find_executable()
    interpreter = interpreter_of(executable)
    if interpreter is not None and not interpreter.exists():
        raise InstallationError(
            f"this environment has been moved: {executable} starts {interpreter}, which is gone. "
            f"Move it back, or {how_to_reinstall()}"
        )
    return {**shipped, "executable": str(executable), "mznlib": str(shared / "mznlib")}


def read_configuration(path: Path) -> dict[str, object] | None:
    """None unless the file can be read and holds a JSON object."""
    try:
        content = json.loads(path.read_text("utf-8-sig", "surrogateescape"))
    except (OSError, ValueError):
        return None
    return content if isinstance(content, dict) else None


def configuration_text(content: dict[str, object]) -> str:
    # MiniZinc 2.6 does not decode \u escapes.
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def unregistered_text(content: dict[str, object]) -> str:
    """The text for a file that is given as `--solver FILE.msc`.

    MiniZinc 2.6 prefers a registered solver of the same id and version to such a file.
    """
    return configuration_text({**content, "version": f"{content['version']}+unregistered"})


def package_folder() -> Path:
    return Path(__file__).resolve().parent


def checkout_folder() -> Path | None:
    """None when the package was installed from a wheel."""
    folder = package_folder().parent
    return folder if (folder / "setup.py").is_file() and (folder / "Makefile").is_file() else None


def interpreter_of(script: Path) -> Path | None:
    """The Python that an installed script starts; None if it does not say, as on Windows."""
    try:
        match = _INTERPRETER.match(os.fsdecode(script.read_bytes()))
    except (OSError, ValueError):
        return None
    return Path(match[2] or match[3]) if match else None


def how_to_reinstall() -> str:
    install = [sys.executable, "-m", "pip", "install"]
    if checkout := checkout_folder():
        return f"install it again: {shell_line(*install, '-e', str(checkout))}"
    # Never by name: an index may hold someone else's package under it.
    command = shell_line(*install, "--force-reinstall", "SOURCE")
    return f"install it again from its checkout, git URL or wheel: {command}"


def shell_line(*words: str) -> str:
    """A command for the user to paste."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _find_executable() -> Path:
    """This environment's command, never another that comes earlier on PATH."""
    user_scheme = sysconfig.get_preferred_scheme("user")
    folders = [sysconfig.get_path("scripts")]
    if sys.prefix == sys.base_prefix:
        folders.append(sysconfig.get_path("scripts", user_scheme))
    running = Path(sys.argv[0]).resolve()
    # A user's own fzn-sched.py that calls `solver()` is not the command.
    if running.name in (COMMAND, f"{COMMAND}.exe"):
        folders.insert(0, str(running.parent))
    for folder in folders:
        executable = Path(folder, f"{COMMAND}.exe" if os.name == "nt" else COMMAND)
        if executable.is_file():
            return executable
    raise InstallationError(f"there is no {COMMAND} command in {folders[0]}; {how_to_reinstall()}")
