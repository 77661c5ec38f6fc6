"""What happens when compiled code cannot allocate. It has no way to raise, and would abort."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

import cython

if not cython.compiled:
    from fzn_sched.engine.native import set_new_handler

_handlers: list[Callable[[], NoReturn]] = []


def on_allocation_failure(handler: Callable[[], NoReturn]) -> None:
    """From now on, call `handler` in the thread whose allocation failed."""
    _handlers.append(handler)
    set_new_handler(allocation_failed)


def allocation_failed() -> None:
    with cython.gil:
        _handlers[len(_handlers) - 1]()
