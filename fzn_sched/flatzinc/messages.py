"""Wording that several parts of the reader share."""

from fzn_sched.flatzinc.limits import MAX_NESTING
from fzn_sched.flatzinc.model import IntSet, Value, Variable

RUN_THROUGH_MINIZINC = (
    "; this looks like MiniZinc rather than FlatZinc: "
    "run it with `minizinc --solver fzn-sched MODEL.mzn [DATA]`"
)
CUT_SHORT = "; is it cut short?"
TOO_DEEP = f"brackets are nested more than {MAX_NESTING} deep"
_LONGEST_QUOTATION = 60


def quoted(text: str) -> str:
    """A piece of the input, cut short and made safe for a terminal."""
    shown = "".join(
        letter if letter.isprintable() else ascii(letter)[1:-1]
        for letter in text[:_LONGEST_QUOTATION]
    )
    return f"`{shown}...`" if len(text) > _LONGEST_QUOTATION else f"`{shown}`"


def character(letter: str) -> str:
    if letter.isascii() and letter.isprintable():
        return quoted(letter)
    code = f"U+{ord(letter):04X}"
    return f"{quoted(letter)} ({code})" if letter.isprintable() else f"the character {code}"


def described(value: Value) -> str:
    if isinstance(value, bool):
        return f"the Boolean {str(value).lower()}"
    if isinstance(value, int):
        return f"the integer {value}"
    if isinstance(value, float):
        return f"the float {value}"
    if isinstance(value, Variable):
        return f"the {value.kind} variable {quoted(value.name)}"
    if isinstance(value, str):
        return "a string"
    if isinstance(value, list):
        return "an array"
    return "a set" if isinstance(value, IntSet) else "a set of floats"


def unsupported_variable(name: str, kind: str) -> str:
    if kind == "float":
        return (
            f"{quoted(name)} is a float variable, and fzn-sched solves only integer and Boolean "
            "models: scale it to an integer, or choose a solver that supports floats"
        )
    if kind == "string":
        return f"{quoted(name)} is a string variable, which FlatZinc does not have"
    return (
        f"{quoted(name)} is a set variable: compile the model with `minizinc --solver fzn-sched`, "
        "whose library turns set variables into Booleans"
    )
