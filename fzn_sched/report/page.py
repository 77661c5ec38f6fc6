"""The page as one file that needs no network, replaced whole so that nobody sees half of it."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

FORMAT_VERSION = 1


class UnwritableError(Exception):
    def __init__(self, path: str, cause: str | None) -> None:
        super().__init__(f"cannot write the page {path}: {cause}")


class Summary(NamedTuple):
    """`history` has rows of seconds, objective, bound, method, and whether it is a solution."""

    title: str
    remark: str
    facts: dict[str, str]
    history: Sequence[tuple[float, int | None, int | None, str, bool]]


class Page:
    """Making one shows that the path can be written, and leaves what is there alone."""

    def __init__(self, path: str) -> None:
        self.is_written = False
        self._path = path
        # In `--gantt model.mzn data.dzn`, a forgotten name must not cost the model.
        if not path.lower().endswith((".html", ".htm")):
            raise UnwritableError(path, "its name must end in .html")
        self._target = Path(os.path.realpath(os.path.expanduser(path)))
        with self._draft() as draft:
            if self._target.exists() and not self._target.is_file():
                raise UnwritableError(path, "it is not a regular file")
            if self._target.exists() and not os.access(self._target, os.W_OK):
                raise UnwritableError(path, "it is read-only")
            draft.touch()

    def write(self, summary: Summary, schedule: str = "null") -> None:
        """`schedule` is JSON, as `Drawer` makes it."""
        parts = list(_parts(summary, schedule))
        with self._draft() as draft:
            with draft.open("wb") as file:
                file.writelines(parts)
            draft.replace(self._target)
        self.is_written = True

    @contextmanager
    def _draft(self) -> Iterator[Path]:
        draft = self._target.with_name(f".fzn-sched.{os.getpid()}.tmp")
        try:
            yield draft
        except OSError as error:
            raise UnwritableError(self._path, error.strerror) from None
        finally:
            with suppress(OSError):
                draft.unlink()


def _parts(summary: Summary, schedule: str) -> Iterable[bytes]:
    facts = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
        for name, value in summary.facts.items()
    )
    history = json.dumps(summary.history)
    data = f'{{"version": {FORMAT_VERSION}, "history": {history}, "schedule": {schedule}}}'
    yield (
        _own("page.html")
        .format(
            style=_own("page.css"),
            title=escape(summary.title),
            remark=escape(summary.remark),
            facts=facts,
            # No name can then end the script element that it stands in.
            data=data.replace("<", "\\u003c"),
        )
        .encode()
    )
    yield _scripts()


@cache
def _own(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _scripts() -> bytes:
    from plotly.offline import get_plotlyjs

    sources = (get_plotlyjs(), _own("layout.js"), _own("page.js"))
    return "".join(f"<script>{source}</script>\n" for source in sources).encode()
