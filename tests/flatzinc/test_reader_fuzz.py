"""Seeded random input: the fast path agrees with Lark, and nothing escapes but `InputError`.

For a longer run, set FUZZ_CASES to the number of cases per test.
"""

import os
import random
import re
from collections import Counter

from flatzinc_reading import JSON_SAMPLE, TEXT_SAMPLE, outcome, read_with_lark_alone
from lark import LarkError

from fzn_sched.errors import InputError
from fzn_sched.flatzinc import grammar
from fzn_sched.flatzinc.output import format_solution
from fzn_sched.flatzinc.reader import read_file, read_text

CASES = int(os.environ.get("FUZZ_CASES", "600"))
TOKEN = re.compile(r'"(?:[^"\\\n]|\\.)*"|-?\w+|\.\.|::|\s+|.', re.DOTALL)
KEYWORDS = [each.pattern.value for each in grammar.parser().terminals if each.pattern.type == "str"]
FRAGMENTS = [
    *sorted(KEYWORDS),
    *"()[]{},;:=.-+%\"'\\/*_é\n\t\f\x1b",
    *["..", "::", "/*", "*/", "<>", "-infinity", "ann", "x0", "a", "start", "defines_var", "null"],
    *["0", "-1", "0x", "0xF", "0o8", "1e", "1e3", "1.", "1.5", "1e999", "9" * 19, "9" * 70],
    *["output_var", "output_array", "'q'", '"s"', '"set"', '"rhs"', '"\\ud800"', "[]", "{}"],
]
BLANKS = [" ", "", "\n", "\t", " % c; '\"\n", "/* ;\n*/"]


class ModelWriter:
    """Writes mostly valid FlatZinc that reaches every rule of the grammar."""

    def __init__(self, rng):
        self.rng = rng
        self.integers = []
        self.arrays = []

    def pick(self, *choices):
        choice = self.rng.choice(choices)
        return choice() if callable(choice) else choice

    def listed(self, entry, opener, closer, count=None):
        if count is None:
            # A list of 600 is long enough for the scanner to let Lark skip it.
            count = 600 if self.rng.random() < 0.004 else self.rng.randrange(4)
        entries = [entry() for _ in range(min(count, 4))] + ["1"] * (count - 4)
        return opener + ",".join(entries) + ("," if entries and self.rare() else "") + closer

    def rare(self):
        return self.rng.random() < 0.05

    def integer(self):
        if self.rare():
            return self.pick("0x1f", "-0o7", str(2**63 - 1), str(-(2**63)), "0" * 20, "65536")
        return str(self.rng.randint(-3, 9))

    def domain(self):
        if self.rare():
            return self.pick("1..infinity", "-infinity..0 union {4}", "{true}")
        if self.rng.random() < 0.5:
            return f"{self.integer()}..{self.integer()}"
        return self.listed(self.integer, "{", "}")

    def term(self):
        elements = [f"{name}[{length}]" for name, length in self.arrays if length]
        return self.pick(self.integer, *self.integers, *elements)

    def single(self):
        other = self.pick("true", "false", "-1.5e3", "0.5..1.0", "{1.5}", r'"é\"\n;%"', "infinity")
        return self.pick(self.term, self.term, self.domain, other)

    def expression(self):
        names = [name for name, _ in self.arrays]
        return self.pick(self.single, self.single, self.listed(self.single, "[", "]"), *names[:1])

    def annotation(self, depth=0):
        def argument():
            if depth > 2:
                return "<>" if self.rare() else self.single()
            nested = self.annotation(depth + 1)
            return self.pick(self.expression, nested, f"[{nested}]")

        name = self.pick("domain", "ctx_pos", "defines_var", "seq_search", "x0")
        return name if self.rng.random() < 0.5 else self.listed(argument, f"{name}(", ")")

    def annotations(self):
        return "".join(f"::{self.annotation()}" for _ in range(self.rng.randrange(3)))

    def parameter(self):
        array = self.pick("", "array[int]of ", "array[1..2,int]of ")
        base = self.pick("int", "var bool", "set of int", "var set of 1..2", "ann", self.domain)
        return f"{array}{base}:p" + (f"={self.expression()}" if self.rare() else "")

    def declaration(self, name):
        declared = self.pick("int", self.domain)
        if self.rng.random() < 0.3:
            length = self.rng.randrange(4)
            value = "" if self.rare() else self.listed(self.term, "=[", "]", length)
            shown = self.pick("", f"::output_array([1..{length}])")
            self.arrays.append((name, length))
            return f"array[1..{length}]of var {declared}:{name}{shown}{value};"
        value = self.pick("", "", f"={self.term()}")
        item = f"var {declared}:{name}{self.pick('::output_var', self.annotations)}{value};"
        self.integers.append(name)
        return self.pick(item, item, f"int:{name}={self.integer()};")

    def model(self):
        items = [self.listed(self.parameter, "predicate p(", ");")]
        for number in range(self.rng.randrange(5)):
            items.append(self.declaration(f"'x {number}'" if self.rare() else f"x{number}"))
        items.append(self.pick("var bool:b=true;", "set of int:s={1};", 'string:t="t";', ""))
        for _ in range(self.rng.randrange(3)):
            items.append(
                f"{self.listed(self.expression, 'constraint p(', ')')}{self.annotations()};"
            )
        goal = self.pick("satisfy", f"minimize {self.term()}", f"maximize {self.term()}")
        items.append(f"solve{self.annotations()} {goal};")
        return re.sub(r"[,;](?!%)", lambda mark: mark[0] + self.pick(*BLANKS), "".join(items))


def damaged(text, rng):
    tokens = TOKEN.findall(text)
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(tokens))
        fragment = rng.choice(rng.choice([FRAGMENTS, tokens]))
        tokens[at] = rng.choice(["", fragment, fragment + tokens[at], f" {tokens[at]}\n"])
    text = "".join(tokens)
    return text[: rng.randrange(len(text)) + 1] if rng.random() < 0.1 else text


def test_the_fast_path_and_lark_give_equal_models():
    accepted = 0
    for seed in range(CASES):
        text = ModelWriter(random.Random(seed)).model()
        fast = outcome(read_text, text)
        assert fast == outcome(read_with_lark_alone, text), text
        accepted += fast[0] == "model"
    assert accepted > 0.9 * CASES


def test_the_fast_path_and_lark_give_equal_errors():
    kinds = Counter()
    for seed in range(CASES):
        rng = random.Random(seed)
        # The leading item keeps the text from being taken for JSON or for an empty file.
        text = "int: n = 0;" + damaged(rng.choice([TEXT_SAMPLE, ModelWriter(rng).model()]), rng)
        fast = outcome(read_text, text)
        assert fast == outcome(read_with_lark_alone, text), text
        kinds[fast[0]] += 1
    assert min(kinds["model"], kinds["error"]) > 0.1 * CASES


def test_reading_item_by_item_accepts_what_the_whole_grammar_does():
    for seed in range(CASES // 2):
        rng = random.Random(seed)
        text = "int: n = 0;" + damaged(ModelWriter(rng).model(), rng)
        kind, _, cause = outcome(read_text, text)
        try:
            grammar.parser("model").parse(text)
        except LarkError:
            assert kind == "error", text
        else:
            assert kind == "model" or not re.match("syntax|the file ends in", cause), text


def test_damaged_json_is_read_or_refused():
    kinds = Counter()
    for seed in range(4 * CASES):
        kinds[outcome(read_text, damaged(JSON_SAMPLE, random.Random(seed)))[0]] += 1
    assert min(kinds["model"], kinds["error"]) > 0.1 * CASES


def test_damaged_bytes_are_read_or_refused(tmp_path):
    path = tmp_path / "damaged.fzn"
    for seed in range(CASES):
        rng = random.Random(seed)
        encoding = rng.choice(["utf-8", "utf-8", "latin-1", "utf-16", "utf-32"])
        content = bytearray(rng.choice([TEXT_SAMPLE, JSON_SAMPLE]).encode(encoding))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content))
            content[at : at + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
        path.write_bytes(content[: rng.choice([None, rng.randrange(len(content))])])
        try:
            model = read_file(str(path))
        except InputError as error:
            assert error.cause.isprintable()
            assert len(error.cause) < 400
        else:
            assert format_solution(model, [0] * len(model.variables)).endswith("----------\n")
