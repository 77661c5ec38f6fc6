import re
from itertools import product

import pytest

from fzn_sched.check.meanings import MEANINGS
from fzn_sched.flatzinc.model import IntSet
from tests.minizinc_driver.driving import STANDARD_DECOMPOSITIONS, all_solutions, solve

DOMAINS = {name: range(-3, 4) for name in "xyz"} | {name: range(2) for name in "abc"}

CALLS = [
    *(f"int_{relation}(x, y)" for relation in ("eq", "ne", "le", "lt", "abs")),
    *(f"int_{relation}_reif(x, y, a)" for relation in ("eq", "lt")),
    *(f"int_lin_{relation}([2, -3], [x, y], 1)" for relation in ("eq", "ne", "le")),
    *(f"int_{operation}(x, y, z)" for operation in ("plus", "times", "div", "mod", "min", "max")),
    *(f"bool_{relation}(a, b)" for relation in ("eq", "le", "lt", "not")),
    *(f"bool_{connective}(a, b, c)" for connective in ("and", "or", "xor")),
    "int_lin_le_reif([2, -3], [x, y], 1, a)",
    "array_int_minimum(x, [y, z, 1])",
    "array_int_maximum(x, [y, z, -1])",
    "array_int_element(x, [2, -1], y)",
    "array_var_int_element(x, [y, 2], z)",
    "array_bool_element(x, [true, false], a)",
    "array_var_bool_element(x, [a, b], c)",
    "array_bool_and([a, b], c)",
    "array_bool_or([a, b], c)",
    "array_bool_xor([a, b, c])",
    "bool2int(a, x)",
    "bool_clause([a], [b, c])",
    "bool_clause_reif([a], [b], c)",
    "bool_lin_eq([2, -3], [a, b], x)",
    "bool_lin_le([2, -3], [a, b], -1)",
]


@pytest.mark.parametrize("call", CALLS)
def test_meaning_equals_gecode(call):
    names = sorted(set(re.findall(r"\b[xyzabc]\b", call)))
    model = "".join(f"var {'bool' if name in 'abc' else '-3..3'}: {name};" for name in names)
    # The calls above are also Python expressions.
    scope = {**MEANINGS, "true": True, "false": False}
    expected = {
        values
        for values in product(*(DOMAINS[name] for name in names))
        if eval(call, scope, dict(zip(names, values, strict=True)))
    }

    assert all_solutions(STANDARD_DECOMPOSITIONS, f"{model} constraint {call};", names) == expected


def test_division_and_remainder_equal_the_compilers():
    model = """
        array [int] of int: rows :: add_to_output = [
          [x, y, x div y, x mod y][column] | x in -7..7, y in -3..3 where y != 0, column in 1..4
        ];
    """
    [solution], _ = solve(*STANDARD_DECOMPOSITIONS, model=model)
    rows = solution["rows"]
    assert len(rows) == 15 * 6 * 4
    for at in range(0, len(rows), 4):
        x, y, quotient, remainder = rows[at : at + 4]
        assert [z for z in range(-9, 10) if MEANINGS["int_div"](x, y, z)] == [quotient]
        assert [z for z in range(-9, 10) if MEANINGS["int_mod"](x, y, z)] == [remainder]


def test_power_equals_its_definition():
    for base, exponent in product(range(-4, 5), range(-4, 5)):
        if exponent >= 0:
            expected = [base**exponent]
        else:
            expected = [int(1 / base**-exponent)] if base else []
        assert [z for z in range(-300, 300) if MEANINGS["int_pow"](base, exponent, z)] == expected


@pytest.mark.parametrize(
    ("name", "arguments", "holds"),
    [
        ("int_pow", (3, 2**62, 1), False),
        ("int_pow", (-1, 2**62 + 1, -1), True),
        ("int_pow", (2, 62, 2**62), True),
        ("int_pow_fixed", (-2, 63, -(2**63)), True),
        ("int_div", (2**62 + 1, -1, -(2**62) - 1), True),
        ("int_times", (2**32, 2**32, 0), False),
        ("int_div_reif", (1, 0, 0, 0), True),
        ("array_int_maximum", (0, []), False),
        ("array_bool_and", ([], 1), True),
        ("array_bool_or", ([], 0), True),
        ("bool_clause", ([], []), False),
        ("bool_xor", (0, 1), True),
        ("bool_xor", (1, 1), False),
        ("set_in", (3, IntSet.of([1, 3])), True),
        ("set_in_reif", (2, IntSet.of([1, 3]), 0), True),
        ("set_in_reif", (2, IntSet.of([1, 3]), 1), False),
    ],
)
def test_edge_cases(name, arguments, holds):
    assert MEANINGS[name](*arguments) is holds


@pytest.mark.parametrize(
    ("name", "true_of", "false_of"),
    [
        ("int_le", (1, 2), (2, 1)),
        ("bool_and", (1, 1), (1, 0)),
        ("bool_xor", (1, 0), (1, 1)),
        ("array_bool_or", ([0, 1],), ([0, 0],)),
        ("fzn_sched_disjunctive", ([0, 2], [2, 2]), ([0, 1], [2, 2])),
    ],
)
def test_control_is_equivalent_under_reif_and_implies_under_imp(name, true_of, false_of):
    def table(suffix):
        meaning = MEANINGS[name + suffix]
        return [meaning(*call, control) for call in (true_of, false_of) for control in (1, 0)]

    assert table("_reif") == [True, False, False, True]
    assert table("_imp") == [True, True, False, True]


def test_helpers_and_imports_are_not_predicates():
    assert all(re.match("(array|bool|int|set|fzn)", name) for name in MEANINGS)
