"""What the user may choose about inference and search."""

from enum import IntEnum
from typing import NamedTuple


class Inference(IntEnum):
    LOW = 0
    BASIC = 1
    MEDIUM = 2
    EXTENDED = 3


SEARCHES = ("auto", "slack", "first-last", "lds", "dds", "fds", "lns")
KINDS = ("precedence", "sequence", "no_overlap", "cumul", "state")


class Settings(NamedTuple):
    """The first fields are the inference for each of `KINDS` of constraint."""

    precedence: Inference = Inference.BASIC
    sequence: Inference = Inference.BASIC
    no_overlap: Inference = Inference.BASIC
    cumul: Inference = Inference.BASIC
    state: Inference = Inference.BASIC
    search: str = "auto"
    temporal_relaxation: bool = True


DEFAULTS = Settings()
