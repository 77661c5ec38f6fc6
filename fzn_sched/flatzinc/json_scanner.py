"""JSON syntax, read a member at a time.

The standard decoder would hold the GIL and the whole document at once, give no line for an
entry, and refuse the `infinity` that MiniZinc writes.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import cython

from fzn_sched.errors import InputError
from fzn_sched.flatzinc.limits import MAX_NESTING
from fzn_sched.flatzinc.messages import CUT_SHORT, TOO_DEEP, character, quoted

if not cython.compiled:
    from fzn_sched.flatzinc.cursor import Cursor
    from fzn_sched.flatzinc.scope import Scope

DEEPEST = MAX_NESTING


class JsonScanner(Cursor):
    def __init__(self, source: bytearray, scope: Scope) -> None:
        Cursor.__init__(self, source)
        self.scope = scope

    def members(self) -> Iterator[str]:
        """Yield each key of an object, with the cursor at its value for the caller to read."""
        more = self.begin(ord("{"), ord("}"))
        while more:
            yield self.key()
            more = self.advance(ord("}"))

    def entries(self) -> Iterator[int]:
        """Yield the line of each entry of an array, for the caller to read the entry."""
        more = self.begin(ord("["), ord("]"))
        while more:
            self.peek()
            yield self.line
            more = self.advance(ord("]"))

    def skip_section(self) -> None:
        """Check the syntax of a top-level value, holding only one of its entries at a time."""
        byte = self.peek()
        if byte == ord("{") or byte == ord("["):
            for _ in self.members() if byte == ord("{") else self.entries():
                self.value(2)
        else:
            self.value(1)

    def expect_end(self) -> None:
        if self.peek() != 0:
            raise self.error("the end of the file")

    def value(self, depth: int) -> Any:
        """Any JSON value; `depth` counts the brackets around it."""
        byte = self.peek()
        if byte == ord('"'):
            return self.string()
        if byte == ord("[") or byte == ord("{"):
            if depth >= DEEPEST:
                raise InputError(TOO_DEEP, self.line)
            return self.array(depth + 1) if byte == ord("[") else self.mapping(depth + 1)
        number = self.take_number()
        if isinstance(number, str):
            number = self.scope.integer(number, self.line)
            self.scope.raise_noted_fault()
        if number is not None:
            return number
        if self.take_word("true"):
            return True
        if self.take_word("false"):
            return False
        if self.take_word("null"):
            return None
        raise self.error("a value")

    def array(self, depth: int) -> list[Any]:
        array = []
        more = self.begin(ord("["), ord("]"))
        while more:
            array.append(self.value(depth))
            more = self.advance(ord("]"))
        return array

    def mapping(self, depth: int) -> dict[str, Any]:
        mapping = {}
        more = self.begin(ord("{"), ord("}"))
        while more:
            key = self.key()
            if key in mapping:
                raise InputError(f"the key {quoted(key)} appears twice in one object", self.line)
            mapping[key] = self.value(depth)
            more = self.advance(ord("}"))
        return mapping

    def begin(self, opener: int, closer: int) -> bool:
        """Take an opening bracket, and tell whether anything comes before the closing one."""
        if not self.take(opener):
            raise self.error(quoted(chr(opener)))
        return not self.take(closer)

    def advance(self, closer: int) -> bool:
        if self.take(ord(",")):
            return True
        if self.take(closer):
            return False
        raise self.error(f"`,` or {quoted(chr(closer))}")

    def key(self) -> str:
        if self.peek() != ord('"'):
            raise self.error("a key in double quotes")
        key = self.string()
        if not self.take(ord(":")):
            raise self.error("`:`")
        self.peek()
        return key

    def string(self) -> str:
        end = self.end_of_quotation()
        if end < 0:
            self.skip_line_comment()
            raise self.error('a closing `"`')
        self.position += 1
        body = self.take_until(end - 1)
        self.position = end
        if "\\" not in body:
            return body
        try:
            text: str = json.loads(f'"{body}"', strict=False)
        except ValueError:
            raise InputError(f"the string {quoted(body)} has a bad escape", self.line) from None
        # An escape can spell half a surrogate pair, which could never be printed.
        return text.encode("utf-8", "replace").decode("utf-8")

    def error(self, expected: str) -> InputError:
        if self.text[self.position] == 0:
            cause = f"the file ends where {expected} should follow{CUT_SHORT}"
            return InputError(cause, self.last_line())
        found = character(self.source[self.position : self.position + 4].decode(errors="ignore")[0])
        place = f"JSON syntax error at column {self.column(self.position)}"
        return InputError(f"{place}: found {found}, expected {expected}", self.line)
