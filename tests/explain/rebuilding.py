"""Check a reported conflict with Gecode, using nothing of the product but its printed words.

The model is rebuilt from its declarations and the text and indices of each reported constraint.
A `let` that comes before it in its item is put round it. Conditions around it must be fixed.
"""

import re

from tests.explain.explaining import conflict
from tests.library.running import DECOMPOSED
from tests.minizinc_driver.driving import solve


def items_of(model):
    depth, item = 0, ""
    for piece in re.findall(r'"(?:[^"\\\n]|\\.)*"|%.*|[\s\S]', model):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        item += "" if piece.startswith("%") else piece
        if piece == ";" and depth == 0:
            yield item.strip()
            item = ""


def lets_around(model, member):
    *earlier, own_line = model.splitlines()[: member.line]
    if own_line.startswith("constraint"):
        return ""
    own_item = "\n".join([*earlier, ""]).rpartition("\nconstraint")[2]
    return "".join(re.findall(r"let \{.*?\} in\s", own_item, re.DOTALL))


def rebuilt(model, members, target):
    lines = ["solve satisfy;"]
    for item in items_of(model):
        goal = re.fullmatch(r"solve.*\b(minimize|maximize)\b(.*);", item, re.DOTALL)
        if goal and target is not None:
            lines.append(
                f"constraint ({goal[2]}) {'<=' if goal[1] == 'minimize' else '>='} {target};"
            )
        elif not re.match(r"(constraint|solve|output)\b", item):
            lines.append(item)
    for member in members:
        values = re.sub(r"(\w+) = (.*?)(?=, \w+ = |$)", r"\1 in [\2]", member.indices or "")
        text = lets_around(model, member) + member.text
        lines.append(f"constraint {f'forall ({values}) ' if values else ''}({text});")
    return "\n".join(lines)


def assert_minimal_conflict(model, output, target=None, flags=()):
    def is_satisfiable(members):
        text = rebuilt(model, members, target)
        solutions, status = solve(*DECOMPOSED, *flags, model=text)
        assert solutions or status == "UNSATISFIABLE"
        return bool(solutions)

    members = conflict(output)
    assert members or "The declarations alone" in output, output
    assert "may not be minimal" not in output, output
    assert not is_satisfiable(members), output
    for member in members:
        rest = [other for other in members if other is not member]
        assert is_satisfiable(rest), f"{member} is not needed:\n{output}"
    for member in members:
        written = "".join(model.splitlines()[member.line - 1].split())
        assert member.text.replace(" ", "")[:8] in written, member
