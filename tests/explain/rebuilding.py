"""Check a reported conflict with Gecode, using nothing of the product but its printed words.

The model is rebuilt from its declarations and the text and indices of each reported constraint.
That suits any model whose constraints use no `let` name or `if` condition from around them.
"""

import re

from tests.explain.explaining import conflict
from tests.minizinc_driver.driving import STANDARD_DECOMPOSITIONS, solve


def items_of(model):
    depth, item = 0, ""
    for piece in re.findall(r'"(?:[^"\\\n]|\\.)*"|%.*|[\s\S]', model):
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        item += "" if piece.startswith("%") else piece
        if piece == ";" and depth == 0:
            yield item.strip()
            item = ""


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
        lines.append(f"constraint {f'forall ({values}) ' if values else ''}({member.text});")
    return "\n".join(lines)


def assert_minimal_conflict(model, output, target=None, flags=()):
    def is_satisfiable(members):
        text = rebuilt(model, members, target)
        solutions, status = solve(*STANDARD_DECOMPOSITIONS, *flags, model=text)
        assert solutions or status == "UNSATISFIABLE"
        return bool(solutions)

    members = conflict(output)
    assert members and "may not be minimal" not in output, output
    assert not is_satisfiable(members), output
    for member in members:
        rest = [other for other in members if other is not member]
        assert is_satisfiable(rest), f"{member} is not needed:\n{output}"
    for member in members:
        written = "".join(model.splitlines()[member.line - 1].split())
        assert member.text.replace(" ", "")[:8] in written, member
