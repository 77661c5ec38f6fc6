"""The fast path: read the items that MiniZinc writes without going through Lark.

It accepts a subset of flatzinc.lark and reports no syntax errors. On anything else it returns
to the start of the item, so that the grammar can read or refuse it.
"""

from __future__ import annotations

from typing import Any

import cython

from fzn_sched.errors import InputError
from fzn_sched.flatzinc.limits import MAX_NESTING
from fzn_sched.flatzinc.literals import FLOAT_SET, DeclaredKind, Number, SetValue, unquoted
from fzn_sched.flatzinc.messages import TOO_DEEP
from fzn_sched.flatzinc.model import Annotation, Goal, IntSet, Value

if not cython.compiled:
    from fzn_sched.flatzinc.builder import Builder
    from fzn_sched.flatzinc.cursor import Cursor

KEYWORDS = frozenset(
    {"array", "bool", "constraint", "false", "float", "infinity", "int", "maximize", "minimize"}
    | {"of", "predicate", "satisfy", "set", "solve", "string", "true", "union", "var"}
)
LONGEST_KEYWORD = max(map(len, KEYWORDS))

# Where a value stands, which decides what it may be.
IN_SET = 0
SINGLE = 1
EXPRESSION = 2
IN_ANNOTATION = 3

LONG_RUN_BYTES = 1024
DEEPEST = MAX_NESTING


class Irregular(Exception):
    """The item is not one for the fast path."""


class Scanner(Cursor):
    def __init__(self, source: bytearray, builder: Builder) -> None:
        Cursor.__init__(self, source)
        self.builder = builder
        self.scope = builder.scope
        # Long stretches of list entries in the current item that are known to be well formed.
        self.sound_runs: list[tuple[int, int]] = []

    def next_byte(self) -> int:
        return self.peek()

    def read_regular_items(self) -> None:
        """Stop at the end of the source, or at the start of an irregular item."""
        while self.peek() != 0:
            start = self.position
            line = self.line
            if self.sound_runs:
                self.sound_runs.clear()
            try:
                self.item(line)
            except Irregular:
                self.position = start
                self.line = line
                self.scope.fault = None
                return

    def skip_item(self) -> None:
        """Move past the next semicolon, or to where the grammar is sure to have failed."""
        depth = 0
        while True:
            byte = self.peek()
            if byte == 0:
                return
            if byte == ord('"') or byte == ord("'"):
                end = self.end_of_quotation()
                if end < 0:
                    self.skip_line_comment()
                    return
                self.position = end
                continue
            self.position += 1
            if byte == ord(";"):
                return
            if byte == ord("/") and self.text[self.position] == ord("*"):
                self.position += 1  # a comment that never closes
                return
            if byte == ord("(") or byte == ord("[") or byte == ord("{"):
                depth += 1
                if depth > DEEPEST:
                    raise InputError(TOO_DEEP, self.line)
            elif depth > 0 and (byte == ord(")") or byte == ord("]") or byte == ord("}")):
                depth -= 1

    def item(self, line: int) -> None:
        if self.take_word("constraint"):
            self.constraint(line)
        elif self.take_word("solve"):
            self.solve(line)
        elif self.take_word("predicate"):
            self.predicate()
        else:
            self.declaration(line)

    def constraint(self, line: int) -> None:
        name = self.name()
        self.expect(ord("("))
        args = self.entries(ord(")"), EXPRESSION, 1)
        annotations = self.annotations(True)
        self.expect(ord(";"))
        self.builder.add_constraint(name, args, annotations, line)

    def solve(self, line: int) -> None:
        annotations = self.annotations(False)
        goal: Goal = "satisfy"
        if self.take_word("minimize"):
            goal = "minimize"
        elif self.take_word("maximize"):
            goal = "maximize"
        else:
            self.expect_word("satisfy")
        objective = None if goal == "satisfy" else self.value(SINGLE, 0)
        self.expect(ord(";"))
        self.builder.set_solve(goal, objective, annotations, line)

    def predicate(self) -> None:
        self.name()
        self.expect(ord("("))
        while not self.take(ord(")")):
            self.parameter()
            if self.peek() != ord(")"):
                self.expect(ord(","))
        self.expect(ord(";"))
        self.scope.fault = None  # nothing reads a predicate item, so only its syntax counts

    def parameter(self) -> None:
        if self.take_word("array"):
            self.expect(ord("["))
            while True:
                if not self.take_word("int"):
                    self.index_range()
                if not self.take(ord(",")):
                    break
            self.expect(ord("]"))
            self.expect_word("of")
        self.take_word("var")
        if not self.take_word("ann"):
            self.element_type()
        self.expect(ord(":"))
        self.name()
        if self.take(ord("=")):
            self.value(EXPRESSION, 1)

    def declaration(self, line: int) -> None:
        index_range = None
        if self.take_word("array"):
            self.expect(ord("["))
            index_range = self.index_range()
            self.expect(ord("]"))
            self.expect_word("of")
        is_variable = self.take_word("var")
        kind, domain = self.element_type()
        self.expect(ord(":"))
        name = self.name()
        annotations = self.annotations(False)
        value = self.value(EXPRESSION, 0) if self.take(ord("=")) else None
        self.expect(ord(";"))
        if index_range is None:
            self.builder.declare(name, is_variable, kind, domain, value, line)
        else:
            self.builder.declare_array(name, index_range, is_variable, kind, domain, value, line)
        self.builder.add_outputs(name, annotations, line)

    def index_range(self) -> tuple[int, int]:
        first = self.integer()
        self.expect_twice(ord("."))
        return first, self.integer()

    def element_type(self) -> tuple[DeclaredKind, IntSet | None]:
        if self.take_word("set"):
            self.expect_word("of")
            self.plain_type()
            return "set", None
        return self.plain_type()

    def plain_type(self) -> tuple[DeclaredKind, IntSet | None]:
        if self.take_word("bool"):
            return "bool", None
        if self.take_word("int"):
            return "int", None
        if self.take_word("float"):
            return "float", None
        if self.take_word("string"):
            return "string", None
        domain: Any = self.listed_set() if self.take(ord("{")) else self.range_from(self.number())
        if domain is FLOAT_SET:
            return "float", None
        return "int", domain

    def annotations(self, on_constraint: bool) -> list[Annotation]:
        annotations = []
        while self.peek() == ord(":"):
            self.expect_twice(ord(":"))
            if on_constraint and self.skip_defines_var():
                continue
            name = self.name()
            if self.take(ord("(")):
                annotations.append(self.scope.call(name, self.entries(ord(")"), IN_ANNOTATION, 1)))
            else:
                annotations.append(self.scope.atom(name))
        return annotations

    def skip_defines_var(self) -> bool:
        """Most constraints carry this annotation, and the builder would only drop it."""
        start = self.position
        line = self.line
        if self.take_word("defines_var") and self.take(ord("(")) and self.at_name():
            end = self.end_of_name()
            if end - self.position > LONGEST_KEYWORD or self.take_until(end) not in KEYWORDS:
                self.position = end
                if self.take(ord(")")):
                    return True
        self.position = start
        self.line = line
        return False

    def entries(self, closer: int, place: int, depth: int) -> list[Value]:
        """The values up to a closing bracket; `depth` counts the open brackets."""
        if depth >= DEEPEST:
            raise Irregular
        entries: list[Value] = []
        start = sound_end = self.position
        try:
            while not self.take(closer):
                entries.append(self.number() if place == IN_SET else self.value(place, depth))
                if self.peek() != closer:
                    self.expect(ord(","))
                    sound_end = self.position
        finally:
            if sound_end - start >= LONG_RUN_BYTES:
                self.sound_runs.append((start, sound_end))
        return entries

    def value(self, place: int, depth: int) -> Value:
        byte = self.peek()
        if byte >= ord("A") and self.at_name():
            return self.named_value(byte, place, depth)
        if byte == ord("[") and place != SINGLE:
            self.position += 1
            return self.entries(ord("]"), SINGLE if place == EXPRESSION else place, depth + 1)
        if byte == ord("{"):
            self.position += 1
            return self.listed_set()
        if byte == ord('"'):
            end = self.end_of_quotation()
            if end < 0:
                raise Irregular
            return unquoted(self.take_until(end))
        number = self.number()
        return self.range_from(number) if self.peek() == ord(".") else number

    def named_value(self, initial: int, place: int, depth: int) -> Value:
        if initial == ord("t") and self.take_word("true"):
            return True
        if initial == ord("f") and self.take_word("false"):
            return False
        line = self.line
        name = self.name()
        byte = self.peek()
        if byte == ord("["):
            self.position += 1
            index = self.integer()
            self.expect(ord("]"))
            return self.scope.element(name, index, line)
        if byte == ord("(") and place == IN_ANNOTATION:
            self.position += 1
            return self.scope.call(name, self.entries(ord(")"), place, depth + 1))
        return self.scope.resolve(name, place == IN_ANNOTATION, line)

    def listed_set(self) -> SetValue:
        return self.scope.listed_set(self.entries(ord("}"), IN_SET, 1))

    def range_from(self, low: Number) -> SetValue:
        self.expect_twice(ord("."))
        return self.scope.range_set(low, self.number())

    def number(self) -> Number:
        number = self.take_number()
        if number is None:
            raise Irregular
        return self.scope.integer(number, self.line) if isinstance(number, str) else number

    def integer(self) -> int:
        number = self.number()
        if not isinstance(number, int):
            raise Irregular
        return number

    def name(self) -> str:
        if not self.at_name():
            raise Irregular
        name = self.take_until(self.end_of_name())
        if len(name) <= LONGEST_KEYWORD and name in KEYWORDS:
            raise Irregular
        return name

    def expect(self, byte: int) -> None:
        if not self.take(byte):
            raise Irregular

    def expect_twice(self, byte: int) -> None:
        if self.peek() != byte or self.text[self.position + 1] != byte:
            raise Irregular
        self.position += 2

    def expect_word(self, word: str) -> None:
        if not self.take_word(word):
            raise Irregular
