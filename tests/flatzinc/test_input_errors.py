import pytest
from flatzinc_reading import TEXT_SAMPLE, read_with_lark_alone, refusal

from fzn_sched.flatzinc import grammar
from fzn_sched.flatzinc.limits import MAX_NESTING
from fzn_sched.flatzinc.reader import read_text

PRELUDE = "var 1..3: x;\narray [1..2] of int: a = [1, 2];\n"
ANY_ITEM = "a declaration, a constraint or a solve item"


@pytest.mark.parametrize("read", [read_text, read_with_lark_alone])
@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("constraint p(y, z);", "`y` is not declared before this use"),
        ("var int: y = y;", "`y` is not declared before this use"),
        ("var bool: x;", "`x` is declared twice"),
        ("constraint p(a[3]);", "index 3 is outside 1..2, the index set of `a`"),
        ("constraint p(a[0]);", "index 0 is outside 1..2, the index set of `a`"),
        ("constraint p(x[1]);", "`x` is the int variable `x`, not an array"),
        ("int: n = true;", "`n` holds int but is given the Boolean true"),
        ("int: n = x;", "`n` holds int but is given the int variable `x`"),
        ("var bool: b = 1;", "`b` holds var bool but is given the integer 1"),
        ("var int: y = a;", "`y` holds var int but is given an array"),
        ("set of int: s = 1.5;", "`s` holds set of int but is given the float 1.5"),
        ("1..3: n = 4;", "`n` is given 4, which is outside its domain"),
        ("array [1..3] of int: b = a;", "`b` has index set 1..3 but is given 2 elements"),
        ("array [1..1] of int: b = 1;", "`b` is an array but is given the integer 1"),
        ("array [0..1] of int: b = a;", "the index set of `b` is 0..1, not of the form 1..n"),
        (
            "array [1..1] of var bool: b = [x];",
            "`b` holds var bool but is given the int variable `x`",
        ),
        (
            "array [1..2] of var int: b :: output_array([1..2, 1..2]) = a;",
            "output_array describes 4 elements but `b` has 2",
        ),
        (
            "array [1..2] of var int: b :: output_array(1..2) = a;",
            "output_array on `b` needs a list of index ranges",
        ),
        (
            "array [1..2] of var int: b :: output_var = a;",
            "output_var does not apply to `b`, which is an array",
        ),
        ("solve minimize true;", "the objective must be an integer, not the Boolean true"),
        ("solve satisfy; solve satisfy;", "a second solve item; the first is on line 3"),
        ("", "the file ends without a solve item; is it cut short?"),
        (
            "int: n = 9223372036854775808;",
            "the integer `9223372036854775808` does not fit in 64 bits",
        ),
        ("var 1..3 y;", "syntax error at column 10: found `y`, expected `:`"),
        ("var bool: int;", "syntax error at column 11: found `int`, expected a name"),
        ("var bool: b; ;", f"syntax error at column 14: found `;`, expected {ANY_ITEM}"),
        ("var: y;", "syntax error at column 4: found `:`, expected a type"),
        ("constraint p(y,,);", "syntax error at column 16: found `,`, expected a value or `)`"),
        (
            "constraint p([[1]]);",
            "syntax error at column 15: found `[`, expected a value that is not an array or `]`",
        ),
        ("/* é */ var bool: é;", "syntax error at column 19: found `é` (U+00E9), expected a name"),
        (
            "var bool:\u00a0b;",
            "syntax error at column 10: found the character U+00A0, expected a name",
        ),
        (
            'solve :: f("a) satisfy;',
            "syntax error at column 12: found a string that is not closed on its line, "
            "expected a value or `)`",
        ),
        (
            "/* solve satisfy;",
            f"syntax error at column 1: found a comment that is never closed, expected {ANY_ITEM}",
        ),
        (
            "solve satisfy",
            "the file ends in the middle of an item, where `;` should follow; is it cut short?",
        ),
    ],
)
def test_a_fault_is_named_with_its_line(read, item, cause):
    assert refusal(f"{PRELUDE}{item}\n", read) == (3, cause)


def test_a_fault_inside_a_long_item_gets_its_own_line():
    assert refusal("constraint p(\n[1,\ny]);")[0] == 3
    assert refusal("var bool: b;\nvar bool: c\nsolve satisfy;") == (
        3,
        "syntax error at column 1: found `solve`, expected `::`, `;` or `=`",
    )


@pytest.mark.parametrize(
    ("declaration", "advice"),
    [
        ("var float: v;", "`v` is a float variable"),
        ("var 0.0..1.5: v;", "scale it to an integer"),
        ("array [1..2] of var float: v;", "`v[1]` is a float variable"),
        ("var set of 1..3: v;", "`v` is a set variable: compile the model with `minizinc --solver"),
    ],
)
def test_unsupported_variables(declaration, advice):
    line, cause = refusal(f"set of float: s = 1.0..2.0;\n{declaration}\nsolve satisfy;")
    assert line == 2
    assert advice in cause


@pytest.mark.parametrize(
    "item",
    [
        'include "globals.mzn";',
        "int: n;",
        "n = 8;",
        "enum Task = {A, B};",
        "var 1..n: y;",
        "var Task: y;",
        "array [Task] of int: d;",
        "array [int] of int: d = [1];",
        "par int: n = 1;",
        "array [1..2, 1..2] of var int: grid;",
        "constraint x != 2;",
        "constraint forall (i in 1..2) (p(i));",
        "constraint p(x) \\/ q(x);",
        "solve minimize x + 1;",
        'output ["\\(x)"];',
    ],
)
def test_a_minizinc_model_is_recognised(item):
    line, cause = refusal(PRELUDE + item)
    assert line == 3
    assert cause.endswith("run it with `minizinc --solver fzn-sched MODEL.mzn [DATA]`")


def test_every_truncation_is_recognised():
    for length in range(len(TEXT_SAMPLE.rstrip())):
        line, cause = refusal(TEXT_SAMPLE[:length])
        assert cause.endswith(("is it cut short?", "holds only comments"))
        assert line is None or line <= TEXT_SAMPLE.count("\n", 0, length) + 1


@pytest.mark.parametrize("read", [read_text, read_with_lark_alone])
def test_nesting_limit(read):
    def nested(depth):
        return "solve :: " + "f(" * depth + "1" + ")" * depth + " satisfy;"

    value = read(nested(MAX_NESTING)).solve.annotations[0]
    for _ in range(MAX_NESTING):
        [value] = value.args
    assert value == 1
    for depth in (MAX_NESTING + 1, 100_000):
        assert refusal(nested(depth), read) == (1, "brackets are nested more than 200 deep")


def test_an_endless_integer_is_refused_in_a_short_message():
    assert refusal(f"int: n = {'7' * 100_000};") == (
        1,
        f"the integer `{'7' * 60}...` is longer than 64 characters",
    )


def test_a_few_bytes_cannot_ask_for_endless_variables():
    _, cause = refusal("array [1..1000000000000] of var int: x;")
    assert cause.endswith("exceed the limit of 5,000,000 elements")


def test_lark_skips_the_sound_part_of_a_huge_faulty_array(monkeypatch):
    parsed = []
    parse = grammar._parse
    monkeypatch.setattr(
        grammar, "_parse", lambda text, *rest: parsed.append(text) or parse(text, *rest)
    )
    assert refusal("array [1..9] of int: a = [\n" + "12," * 100_000 + "3 4];") == (
        2,
        "syntax error at column 300003: found `4`, expected `,`, `..` or `]`",
    )
    assert ["".join(text.split()) for text in parsed] == ["array[1..9]ofint:a=[34];"]
