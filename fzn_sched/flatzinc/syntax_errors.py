"""Put a Lark error into words: where, what was found and what was expected."""

import re
from collections.abc import Mapping

from lark import UnexpectedCharacters, UnexpectedToken

from fzn_sched.errors import InputError
from fzn_sched.flatzinc.messages import CUT_SHORT, RUN_THROUGH_MINIZINC, character, quoted

_TOKEN_CLASSES = {
    "NAME": "a name",
    "INTEGER": "an integer",
    "DECIMAL": "a float",
    "STRING": "a string",
}
_NUMBERS = {"INTEGER", "DECIMAL", "INFINITY", "MINUS_INFINITY", "TRUE", "FALSE"}
_TYPES = _NUMBERS | {"LBRACE", "BOOL", "INT", "FLOAT", "STRING_TYPE"}
# Sets of tokens that read better under one name, widest first.
_GROUPS = (
    (
        _TYPES | {"SET", "VAR", "ARRAY", "PREDICATE", "CONSTRAINT", "SOLVE"},
        "a declaration, a constraint or a solve item",
    ),
    (_TYPES | {"SET", "NAME"}, "a type"),
    (_TYPES | {"SET"}, "a type"),
    (_TYPES, "a type"),
    (_NUMBERS | {"LBRACE", "LSQB", "STRING", "NAME"}, "a value"),
    (_NUMBERS | {"LBRACE", "STRING", "NAME"}, "a value that is not an array"),
    (_NUMBERS, "a number"),
)
_UNCLOSED = {
    '"': "a string that is not closed on its line",
    "'": "a quoted name that is empty or not closed on its line",
    "/*": "a comment that is never closed",
}

_STRINGS_AND_COMMENTS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|%.*|/\*(?s:.*?)(?:\*/|$)')
_SIGNS_OF_MINIZINC = re.compile(
    r"""
      ^(include|output|enum|function|annotation|test|type|any|opt|par)\b
    | ^\w+\s*=                                # an assignment, as in a data file
    | ^constraint\b[^;]*?([<>=*]|/\\|\\/|\s[-+]\s)
    | ^predicate\b[^;]*?\)\s*=
    | ^solve\b[^;]*?(imize\s+\w+\s*[-+*(])
    | \b(forall|exists|sum)\s*\( | \bvar\s+opt\b | \[\s*\|
    | \.\.\s*(?!infinity)[A-Za-z(]            # a range that ends in a name
    | ^array\s*\[\s*[A-Za-z] | ^array\s*\[[^]]*,
    | \bvar\s+(?!(?:int|bool|float)\b)[A-Za-z]\w*\s*:(?!:)
    """,
    re.VERBOSE,
)
_LENGTH_SEARCHED_FOR_SIGNS = 1000


def syntax_error(
    error: UnexpectedCharacters | UnexpectedToken,
    expected: Mapping[str, str],
    item: str,
    first_line: int,
    first_column: int,
    ends_file: bool,
) -> InputError:
    """`expected` maps token names to spellings; the item starts at the given line and column."""
    wanted = _in_words(expected)
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    if at_end:
        cause = f"the file ends in the middle of an item, where {wanted} should follow"
    else:
        column = error.column + (first_column - 1 if error.line == 1 else 0)
        cause = f"syntax error at column {column}: found {_found(error, item)}, expected {wanted}"
    in_string = isinstance(error, UnexpectedCharacters) and error.char == '"'
    if at_end or (ends_file and not item.endswith("\n" if in_string else (";", "\n"))):
        cause += CUT_SHORT
    elif _looks_like_minizinc(item):
        cause += RUN_THROUGH_MINIZINC
    return InputError(cause, first_line + error.line - 1)


def _looks_like_minizinc(item: str) -> bool:
    code = _STRINGS_AND_COMMENTS.sub(" ", item[:_LENGTH_SEARCHED_FOR_SIGNS])
    return _SIGNS_OF_MINIZINC.search(code) is not None


def _found(error: UnexpectedCharacters | UnexpectedToken, item: str) -> str:
    if isinstance(error, UnexpectedToken):
        return quoted(error.token.value)
    for opener, description in _UNCLOSED.items():
        if item.startswith(opener, error.pos_in_stream):
            return description
    return character(error.char)


def _in_words(expected: Mapping[str, str]) -> str:
    names = set(expected) - {"UNION", "ABSENT"}  # legal, but hardly ever what was meant
    words = []
    for group, description in _GROUPS:
        if group <= names:
            names -= group
            words.append(description)
    words += sorted(_TOKEN_CLASSES.get(name) or quoted(expected[name]) for name in names)
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} or {words[-1]}"
