"""A case as a MiniZinc model, and its solutions read back."""

import re

from tests.library.terms import Array, Axis, Call, Literal, Member, Sequence, Task, Variable, View

OPERATORS = {"join": " ++ ", "either": " \\/ ", "implies": " -> ", "less": " < ", "unequal": " != "}
# Constraints take these by name, as models do, so that `output` can read them too.
NAMED = {"stepwise", "piecewise", "join"}


class Writer:
    def __init__(self):
        self.names = {}

    def declared(self, kind, value):
        return self.names.setdefault((kind, value), f"named{len(self.names)}")

    def declarations(self):
        return [f"{kind}: {name} = {value};" for (kind, value), name in self.names.items()]

    def array(self, array):
        axes = self.listed(array.axes)
        value = f"array{len(array.axes)}d({axes}, [{self.listed(array.items)}])"
        return self.declared("any" if array.items else f"array [{axes}] of {array.empty}", value)

    def part(self, tasks, part):
        if isinstance(tasks, Task):
            return self.text(getattr(tasks, part))
        items = [getattr(task, part) for task in tasks.items]
        return self.array(Array(tasks.axes, items, "var opt int" if part == "start" else "var int"))

    def listed(self, terms):
        return ", ".join(map(self.text, terms))

    def text(self, term):
        match term:
            case Call():
                if term.name in OPERATORS:
                    value = f"({OPERATORS[term.name].join(map(self.text, term.arguments))})"
                elif term.name == "negation":
                    value = f"(not {self.text(*term.arguments)})"
                elif term.name == "position":
                    value = "{}[{}]".format(*map(self.text, term.arguments))
                else:
                    value = f"{term.name}({self.listed(term.arguments)})"
                return self.declared("any", value) if term.name in NAMED else value
            case View():
                return ", ".join(self.part(term.tasks, part) for part in term.parts)
            case Task():
                return self.text(View(term))
            case Array():
                return self.array(term)
            case Variable() | Sequence():
                return term.name
            case Axis():
                return term.enum or f"{term.numbers.start}..{term.numbers.stop - 1}"
            case Member() if term.axis.enum:
                return f"{term.axis.enum}_{term.number}"
            case Member():
                return str(term.number)
            case Literal():
                return term.text
        return "<>" if term is None else str(term).lower()


def model_text(case, printed=(), phases=()):
    """Its output has the variables, sequences, results and `printed` calls, with bars between.

    With search phases, it minimises the sum of the results.
    """
    writer = Writer()
    lines = []
    for axis in case.enums:
        members = writer.listed(Member(axis, number) for number in axis.numbers)
        lines.append(f"enum {axis.enum} = {{{members}}};")
    lines += [f"var {variable.domain}: {variable.name};" for variable in case.variables]
    for sequence in case.sequences:
        axis, count = writer.listed(sequence.tasks.axes), len(sequence.tasks.items)
        lines.append(f"array [{axis}] of var 0..{count}: {sequence.name};")
    items = [f"constraint {writer.text(constraint)};" for constraint in case.constraints]
    # With a defining expression instead, MiniZinc would work these out without the solver.
    for k, result in enumerate(case.results):
        items.append(f"var int: result{k}; constraint result{k} = {writer.text(result)};")
    columns = [variable.name for variable in case.variables]
    columns += [sequence.name for sequence in case.sequences if sequence.shown]
    columns += [f"result{k}" for k in range(len(case.results))]
    columns += map(writer.text, printed)
    shown = "".join(f', "|", show({column})' for column in columns)
    if phases:
        total = " + ".join(f"result{k}" for k in range(len(case.results)))
        items.append(f"solve :: seq_search([{writer.listed(phases)}]) minimize {total};")
    items.append(f'output ["row"{shown}, "\\n"];')
    return "\n".join(['include "sched.mzn";', *lines, *writer.declarations(), *items])


def read_value(text):
    if text.startswith("["):
        return tuple(read_value(item) for item in re.findall(r"[-\w<>]+", text))
    words = {"<>": None, "true": 1, "false": 0}
    return words[text] if text in words else int(text.rpartition("_")[2])


def read_rows(output):
    rows = [line.split("|")[1:] for line in output.splitlines() if line.startswith("row")]
    return [tuple(map(read_value, row)) for row in rows]
