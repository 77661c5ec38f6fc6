import codecs
import gzip

import pytest
from flatzinc_reading import JSON_SAMPLE, TEXT_SAMPLE, outcome, refusal

from fzn_sched.flatzinc import source
from fzn_sched.flatzinc.reader import read_file, read_text

SAVED_AS = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with mark": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "latin-1": lambda text: text.encode("latin-1"),
    "latin-1 after a mark": lambda text: codecs.BOM_UTF8 + text.encode("latin-1"),
    "latin-1 last byte": lambda text: f"{text}% café".encode("latin-1"),
    "utf-16 crlf": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "utf-16 little-endian unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="model.fzn"):
        (tmp_path / name).write_bytes(content)
        return str(tmp_path / name)

    return save


@pytest.mark.parametrize("chunk_size", [5, source.CHUNK_SIZE])
@pytest.mark.parametrize("text", [TEXT_SAMPLE, JSON_SAMPLE], ids=["text", "json"])
@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_reads_the_same_however_it_is_saved(saved, monkeypatch, form, text, chunk_size):
    expected = outcome(read_text, text)
    assert expected[0] == "model"
    monkeypatch.setattr(source, "CHUNK_SIZE", chunk_size)
    assert outcome(read_file, saved(SAVED_AS[form](text))) == expected


def test_text_may_carry_a_mark_and_windows_line_ends():
    assert read_text("\ufeff\r\nsolve satisfy;\r\n").solve.line == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty, or holds only comments"),
        (codecs.BOM_UTF8 + b" % nothing\n", "the file is empty, or holds only comments"),
        (b"\x7fELF\x02\x01\x01\x00\x00", "this is a binary file, not FlatZinc text"),
        (b"solve satisfy;\0\0\0", "this is a binary file, not FlatZinc text"),
        (gzip.compress(b"solve satisfy;", mtime=0), "this is a compressed file: unpack it first"),
    ],
)
def test_files_that_hold_no_flatzinc(saved, content, cause):
    assert refusal(saved(content), read_file) == (None, cause)


def test_paths_that_name_no_file(tmp_path, saved):
    assert refusal(str(tmp_path / "none.fzn"), read_file) == (None, "no such file")
    assert refusal(str(tmp_path), read_file) == (None, "this is a directory, not a FlatZinc file")
    assert refusal(saved(b"") + "/x", read_file) == (None, "cannot read the file: Not a directory")


def test_size_limit(saved, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 14)
    assert read_file(saved(b"solve satisfy;")).solve.goal == "satisfy"
    assert "larger than the limit" in refusal(saved(b"solve satisfy; "), read_file)[1]
    assert "larger than the limit" in refusal("solve satisfy; ")[1]


def test_any_fault_in_a_mzn_file_says_how_to_run_it(saved):
    _, cause = refusal(saved(b"constraint p(x); var bool: x;", "model.mzn"), read_file)
    assert cause.startswith("`x` is not declared")
    assert cause.endswith("run it with `minizinc --solver fzn-sched MODEL.mzn [DATA]`")
