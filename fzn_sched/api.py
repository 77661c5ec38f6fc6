"""The solver as an object of the `minizinc` package."""

import json
from dataclasses import fields
from typing import Any

from minizinc import Solver

from fzn_sched.installation import configuration, unregistered_text


class _UnregisteredSolver(Solver):
    """Writes its configuration so that MiniZinc 2.6 reads its paths, and takes no other."""

    def output_configuration(self) -> str:
        return unregistered_text(json.loads(super().output_configuration()))


def solver() -> Solver:
    """This environment's fzn-sched, ready for `minizinc.Instance`. It need not be registered.

    Raises `RuntimeError`, saying what to do, if the installation is incomplete or has been moved.
    """
    known = {field.name for field in fields(Solver)}
    settings: dict[str, Any] = {
        name: value for name, value in configuration().items() if name in known
    }
    settings["extraFlags"] = [tuple(flag) for flag in settings.get("extraFlags", [])]
    return _UnregisteredSolver(**settings)
