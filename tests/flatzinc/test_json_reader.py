import json

import pytest
from flatzinc_reading import JSON_SAMPLE, TEXT_SAMPLE, refusal, without_lines

from fzn_sched.flatzinc.model import IntSet
from fzn_sched.flatzinc.reader import read_text


def document(**sections):
    defaults = {
        "variables": {"x": {"type": "int"}},
        "arrays": {},
        "constraints": [],
        "output": [],
        "solve": {"method": "satisfy"},
    }
    lines = [f'"{key}": {json.dumps(value)}' for key, value in (defaults | sections).items()]
    return "{" + ",\n".join(lines) + "}"


def test_json_gives_the_same_model_as_text():
    assert without_lines(read_text(JSON_SAMPLE)) == without_lines(read_text(TEXT_SAMPLE))


def test_entries_know_their_lines():
    model = read_text(JSON_SAMPLE)
    assert [variable.line for variable in model.variables] == [3, 4, 5, 6]
    assert [constraint.line for constraint in model.constraints] == [14, 16, 18]
    assert model.solve.line == 21


def test_sections_come_in_any_order_and_unknown_ones_are_skipped():
    sections = json.loads(JSON_SAMPLE) | {"notes": [{"by": None}]}
    reordered = json.dumps(dict(reversed(sections.items())))
    assert without_lines(read_text(reordered)) == without_lines(read_text(JSON_SAMPLE))


def test_right_hand_sides_and_boolean_domains_become_constraints():
    variables = {
        "x": {"type": "int", "rhs": "y"},
        "y": {"type": "int", "rhs": 3},
        "b": {"type": "bool", "domain": [[False, False]]},
    }
    model = read_text(document(variables=variables))
    x, y, b = model.variables
    assert [constraint[:2] for constraint in model.constraints] == [
        ("bool_eq", (b, False)),
        ("int_eq", (x, y)),
        ("int_eq", (y, 3)),
    ]


def test_the_bare_infinity_that_minizinc_writes():
    text = document(constraints=[{"id": "set_in", "args": ["x", {"set": [[5, 77]]}]}])
    [constraint] = read_text(text.replace("77", "infinity")).constraints
    assert constraint.args[1] == IntSet.between(5, 2**63 - 1)


def call(*args, **fields):
    return {"constraints": [{"id": "p", "args": list(args), **fields}]}


@pytest.mark.parametrize(
    ("sections", "line", "cause"),
    [
        ({"variables": {"x": 1}}, 1, "a variable must be a JSON object"),
        ({"variables": {"x": {}}}, 1, "the field `type` is missing"),
        ({"variables": {"x": {"type": "real"}}}, 1, "`x` has the unknown type `real`"),
        ({"variables": {"x": {"type": "float"}}}, 1, "`x` is a float variable"),
        ({"variables": {"x": {"type": "set of int"}}}, 1, "`x` is a set variable"),
        ({"variables": {"x": {"type": "int", "domain": [1, 2]}}}, 1, "list [low, high] pairs"),
        ({"variables": {"x": {"type": "int", "domain": [[1, 2.5]]}}}, 1, "must hold integers"),
        ({"variables": []}, 1, "JSON syntax error at column 15: found `[`, expected `{`"),
        ({"arrays": {"x": {"a": []}}}, 2, "`x` is declared twice"),
        ({"arrays": {"a": {"a": 1}}}, 2, "the field `a` must be an array"),
        ({"arrays": {"a": {"a": [1, True]}}}, 2, "`a` holds var int but is given the Boolean true"),
        (call("y"), 3, "`y` is not declared before this use"),
        (call([[1]]), 3, "an array cannot hold another array"),
        (call(None), 3, "`null` is not a FlatZinc value"),
        (call({}), 3, "needs a `set` or `string` field"),
        (call(2**63), 3, "does not fit in 64 bits"),
        (call(ann=[1]), 3, "an annotation must be a name or a call"),
        ({"output": ["y"]}, 4, "`y` is not declared before this use"),
        ({"output": [1]}, 4, "the `output` section must list names"),
        ({"solve": {"method": "best"}}, 5, "must be satisfy, minimize or maximize, not `best`"),
        ({"solve": {"method": "minimize"}}, 5, "the field `objective` is missing"),
    ],
)
def test_a_fault_is_named_with_its_line(sections, line, cause):
    found_line, found_cause = refusal(document(**sections))
    assert cause in found_cause
    assert found_line == line


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"n": 8}', "if this is a data file, give it to MiniZinc"),
        ('{"variables": {}}', "JSON FlatZinc needs the section `constraints`"),
        ('{"output": [], "output": []}', "the section `output` appears twice"),
        ('{"a": [{"b": 1, "b": 2}]}', "the key `b` appears twice in one object"),
        ('{"a": 1,}', "at column 9: found `}`, expected a key in double quotes"),
        ('{"a": "\\q"}', "the string `\\q` has a bad escape"),
        ("{} {}", "at column 4: found `{`, expected the end of the file"),
        ('{"a": ' + "[" * 100_000, "brackets are nested more than 200 deep"),
    ],
    ids=lambda text: text[:30],
)
def test_faulty_documents(text, cause):
    assert cause in refusal(text)[1]


def test_every_truncation_is_refused():
    for length in range(1, len(JSON_SAMPLE.rstrip())):
        line, _ = refusal(JSON_SAMPLE[:length])
        assert line == len(JSON_SAMPLE[:length].splitlines())
