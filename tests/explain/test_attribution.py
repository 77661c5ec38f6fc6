"""Which constraint is named, and where."""

from tests.explain.explaining import conflict, conflict_lines, explain, paragraph


def test_names_and_indices(tmp_path):
    model = r"""enum Job = {Cut, 'Glué'};
array [Job] of var 0..9: s; % constraint false;
constraint :: "late" forall (j in Job, w in ["a\tb;"], k = 4 where k > 0) (
  (s[j] > k) :: "job \(if "a)" = w then 1 else 2 endif)" /\ s[j] < 9
);
constraint forall ([s[j] < /* ; */ i | i, n in 3..3, j in Job where j != Cut])
  :: mzn_constraint_name("early");
"""
    assert conflict_lines(explain(tmp_path, model)) == [
        r"""  model.mzn:4 "late" "job 2" (j = Glué, w = "a\tb;"): s[j] > k""",
        """  model.mzn:6 "early" (i = 3, n = 3, j = Glué): s[j] < i""",
    ]


def test_predicates_included_files_and_data(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "rules.mzn").write_text("""include "limits.mzn";
predicate after(var int: a, var int: b) = a + gap <= b /\\ a >= 0;
predicate chain(array [int] of var int: xs) =
  forall (i in 2..length(xs)) (after(xs[i - 1], xs[i]));
""")
    (tmp_path / "lib" / "limits.mzn").write_text("constraint s[2, n] <= due;\n")
    (tmp_path / "n.dzn").write_text("n = 3;")
    (tmp_path / "gap.json").write_text('{"gap": 4}')
    model = """include "rules.mzn"; int: n; int: gap; int: due;
array [1..2, 1..n] of var 0..50: s;
constraint forall (j in 1..2) (chain(s[j, ..]));
"""
    output = explain(tmp_path, model, "n.dzn", "-I", "lib", "gap.json", "-D", "due = 7")
    call = "called from model.mzn:3 (j = 2): after(xs[i - 1], xs[i])"
    assert sorted(conflict_lines(output)) == [
        "  lib/limits.mzn:1: s[2, n] <= due",
        f"  lib/rules.mzn:4 (i = 2), {call}",
        f"  lib/rules.mzn:4 (i = 3), {call}",
    ]


def test_only_conjunctions_are_split(tmp_path):
    model = r"""var 0..9: x; var 0..9: y; var bool: b;
constraint x > 7 /\ y > 7 \/ x = 5 /\ y = 5;
constraint if b then x < 3 /\ y > 0 else let { int: k = 4 } in y < k ∧ x > 0 endif;
"""
    texts = [member.text for member in conflict(explain(tmp_path, model))]
    assert texts == [r"x > 7 /\ y > 7 \/ x = 5 /\ y = 5", "x < 3", "y < k"]


def test_a_local_domain_belongs_to_the_constraints_in_its_let(tmp_path):
    model = """array [1..2] of var 0..9: x;
constraint let { var 0..3: top = x[1] + 0 * x[2] } in forall (i in 2..2) (x[i] <= top + 9);
constraint x[1] > 5;
"""
    assert [member.line for member in conflict(explain(tmp_path, model))] == [2, 3]


def test_a_let_that_fails_while_compiling_is_one_constraint(tmp_path):
    model = """var 0..9: x;
constraint let { var 0..3: top = 7 } in forall (i in 1..2) (x <= top + i);
constraint x > 5;
"""
    (member,) = conflict(explain(tmp_path, model))
    assert (member.line, member.text[:3]) == (2, "let")


def test_a_loop_over_variables_is_one_constraint(tmp_path):
    model = """array [1..3] of var 0..9: s;
constraint s[2] = 7;
constraint forall (t in s) (t < 5);
"""
    assert conflict_lines(explain(tmp_path, model)) == [
        "  model.mzn:2: s[2] = 7",
        "  model.mzn:3: t < 5",
    ]


def test_a_predicate_that_cannot_be_reified(tmp_path):
    model = """predicate fzn_sched_all_different(array [int] of var int: xs);
array [1..3] of var 0..9: x;
constraint fzn_sched_all_different(x);
constraint forall (i in 2..3) (x[i] = 4);
"""
    assert [member.indices for member in conflict(explain(tmp_path, model))] == [
        None,
        "i = 2",
        "i = 3",
    ]


def test_declarations_alone(tmp_path):
    model = "var 5..9: x;\nvar 0..9: other;\nvar 0..6: y = x + 3;\nconstraint other > x;"
    output = explain(tmp_path, model)
    assert "The declarations alone" in output
    assert paragraph(output, "domains take part") == [
        "  model.mzn:1: var 5..9: x",
        "  model.mzn:3: var 0..6: y",
    ]


def test_what_cannot_be_decided_is_not_called_minimal(tmp_path):
    model = """var int: x;
constraint x in 0..3;
predicate beyond(var int: v) = assert(has_bounds(v), "no bounds", v > ub(v));
constraint beyond(x);
"""
    output = explain(tmp_path, model)
    assert conflict_lines(output) == ["? model.mzn:2: x in 0..3", "  model.mzn:4: beyond(x)"]
    assert "may not be minimal" in output


def test_an_undefined_parameter_is_not_blamed_on_the_declarations(tmp_path):
    model = "var 0..9: x;\nconstraint let { int: k = [1, 2][3] } in x < k;"
    assert [member.line for member in conflict(explain(tmp_path, model))] == [2]
