from fzn_sched.flatzinc import output
from fzn_sched.flatzinc.reader import read_text


def test_solution():
    model = read_text("""
        var int: x :: output_var; var bool: b :: output_var; var int: hidden; var bool: c;
        array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, 7, hidden, x];
        array [1..3] of var bool: flags :: output_array([1..3]) = [b, c, true];
        array [1..0] of var int: none :: output_array([1..2, 1..0]) = [];
        solve satisfy;""")
    assert output.format_solution(model, [-(2**62), 1, 5, 0]) == (
        "x = -4611686018427387904;\n"
        "b = true;\n"
        "grid = array2d(0..1, -1..0, [-4611686018427387904, 7, 5, -4611686018427387904]);\n"
        "flags = array1d(1..3, [true, false, true]);\n"
        "none = array2d(1..2, 1..0, []);\n"
        "----------\n"
    )


def test_fixed_sets_floats_and_strings():
    model = read_text("""
        array [1..4] of var set of int: s :: output_array([1..4]) =
            [{}, 1..3, {1,2,4}, 1..5000 union {9000}];
        array [1..2] of var float: f :: output_array([1..2]) = [0.5, -infinity];
        string: note :: output_var = "info";
        solve satisfy;""")
    assert output.format_solution(model, []).splitlines() == [
        "s = array1d(1..4, [{}, 1..3, {1, 2, 4}, 1..5000 union 9000..9000]);",
        "f = array1d(1..2, [0.5, -infinity]);",
        'note = "info";',
        "----------",
    ]


def test_a_model_without_outputs_prints_only_the_separator():
    assert output.format_solution(read_text("var bool: b; solve satisfy;"), [1]) == "----------\n"


def test_statistics():
    statistics = {"nodes": 2**60 + 1, "solveTime": 0.12345678, "method": 'a "b"\n'}
    assert output.format_statistics(statistics) == (
        "%%%mzn-stat: nodes=1152921504606846977\n"
        "%%%mzn-stat: solveTime=0.123457\n"
        '%%%mzn-stat: method="a \\"b\\"\\n"\n'
        "%%%mzn-stat-end\n"
    )


def test_status_lines():
    assert output.COMPLETE == "==========\n"
    assert output.UNSATISFIABLE == "=====UNSATISFIABLE=====\n"
    assert output.UNKNOWN == "=====UNKNOWN=====\n"
