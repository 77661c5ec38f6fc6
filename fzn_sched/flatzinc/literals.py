"""The meaning of the less common literals."""

import math
import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from fzn_sched.flatzinc.limits import MAX_INTEGER
from fzn_sched.flatzinc.model import Annotation, IntSet, Kind

DeclaredKind: TypeAlias = Kind | Literal["string"]
Number: TypeAlias = int | float
SetValue: TypeAlias = IntSet | Annotation

# Stands for any set of floats. Only float variables could use its members, and they are refused.
FLOAT_SET = Annotation("float_set")

_ESCAPED = {"n": "\n", "t": "\t", "r": "\r"}


def unquoted(literal: str) -> str:
    body = literal[1:-1]
    if "\\" not in body:
        return body
    return re.sub(r"\\(.)", lambda escape: _ESCAPED.get(escape[1], escape[1]), body)


def set_of_ranges(ranges: Iterable[tuple[Number, Number]]) -> SetValue:
    """The union of ranges in any order. An infinite end becomes the largest 64-bit integer."""
    spans = []
    for ends in ranges:
        if any(isinstance(end, float) and math.isfinite(end) for end in ends):
            return FLOAT_SET
        low, high = (
            int(end) if math.isfinite(end) else MAX_INTEGER if end > 0 else -MAX_INTEGER
            for end in ends
        )
        if low <= high:
            spans.append((low, high))
    merged: list[tuple[int, int]] = []
    for low, high in sorted(spans):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return IntSet(tuple(merged))
