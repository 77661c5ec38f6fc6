"""A case as data, which MiniZinc, brute force and CP Optimizer each read in their own way.

Besides these classes a term may be an integer, a Boolean, or None for absent.
"""

from dataclasses import dataclass, field
from itertools import product

# In a solution from CP Optimizer, what it does not tell.
UNKNOWN = "?"


@dataclass(eq=False)
class Axis:
    """One index set. The members of an enum are its name and their number."""

    numbers: range
    enum: str = ""


@dataclass(eq=False)
class Member:
    axis: Axis
    number: int


@dataclass(eq=False)
class Variable:
    name: str
    domain: str
    # What brute force tries: the domain, less any negative durations.
    values: list
    # CP Optimizer takes only a constant here, so it solves once for each value.
    pinned: bool = False


@dataclass(eq=False)
class Array:
    axes: list
    items: list
    # The type of the items, where an empty array cannot show it.
    empty: str = "int"

    def keys(self):
        keys = product(*(axis.numbers for axis in self.axes))
        return [key if len(key) > 1 else key[0] for key in keys]


@dataclass(eq=False)
class Task:
    start: object
    duration: object
    size: object = None


@dataclass(eq=False)
class View:
    """A task or an array of them, of which MiniZinc is given only these parts."""

    tasks: object
    parts: tuple = ("start", "duration")


@dataclass(eq=False)
class Sequence:
    name: str
    tasks: Array
    kind: Array
    shown: bool


@dataclass(eq=False)
class Literal:
    text: str
    value: object


@dataclass(eq=False)
class Call:
    name: str
    arguments: tuple


def call(name, *arguments):
    return Call(name, arguments)


@dataclass(eq=False)
class Case:
    enums: list = field(default_factory=list)
    variables: list = field(default_factory=list)
    tasks: list = field(default_factory=list)
    sequences: list = field(default_factory=list)
    constraints: list = field(default_factory=list)
    # Expressions, and constraints whose truth is asked for. Each adds a column to a solution.
    results: list = field(default_factory=list)
    # CP Optimizer is known to differ, as docs/from-cp-optimizer.md says.
    differs: bool = False


def calls_in(term):
    if isinstance(term, Call):
        yield term
        for argument in term.arguments:
            yield from calls_in(argument)


def evaluate(term, leaf, function):
    """The term's value. `leaf` gives that of a variable, task or sequence; arrays become dicts."""
    match term:
        case Call():
            values = [evaluate(argument, leaf, function) for argument in term.arguments]
            return function(term.name)(*values)
        case Variable() | Task() | Sequence():
            return leaf(term)
        case View():
            return evaluate(term.tasks, leaf, function)
        case Array():
            items = [evaluate(item, leaf, function) for item in term.items]
            return dict(zip(term.keys(), items, strict=True))
        case Member():
            return term.number
        case Literal():
            return term.value
    return term
