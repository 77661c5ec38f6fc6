"""Turn a file in any accepted encoding into the one form that the scanners read.

That form is UTF-8 with LF line ends and no byte-order mark, closed by its only NUL byte.
The work goes chunk by chunk, so that other threads run and a binary file is refused early.
"""

import codecs
import io
import os
from collections.abc import Iterable, Iterator

from fzn_sched.errors import InputError
from fzn_sched.flatzinc.limits import MAX_BYTES

CHUNK_SIZE = 1 << 20

# UTF-32 comes first, as its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"BZh91AY")
_NOT_TEXT = "this is a binary file, not FlatZinc text"


def from_file(path: str) -> bytearray:
    try:
        with open(path, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            return _normalised(_decoded(file))
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a directory, not a FlatZinc file") from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def from_text(text: str) -> bytearray:
    return _normalised(text[at : at + CHUNK_SIZE] for at in range(0, len(text), CHUNK_SIZE))


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 30} GiB")


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # FlatZinc starts in ASCII, so unmarked UTF-16 shows as a zero in every other byte.
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else "utf-8"


def _decoded(file: io.BufferedReader) -> Iterator[str]:
    chunk = file.read(CHUNK_SIZE)
    if chunk.startswith(_ARCHIVES):
        raise InputError("this is a compressed file: unpack it first")
    encoding = _encoding(chunk)
    # The mark must go now, or a later turn to Latin-1 would make three letters of it.
    chunk = chunk.removeprefix(codecs.BOM_UTF8)
    decoder = codecs.getincrementaldecoder(encoding)("strict" if encoding == "utf-8" else "replace")
    while True:
        try:
            yield decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            # Only comments and strings may leave ASCII, so a wrong guess changes no solution.
            decoder = codecs.getincrementaldecoder("latin-1")()
            yield decoder.decode(error.object)
        if not chunk:
            return
        chunk = file.read(CHUNK_SIZE)


def _normalised(chunks: Iterable[str]) -> bytearray:
    source = bytearray()
    line_ends = io.IncrementalNewlineDecoder(None, translate=True)
    for chunk in chunks:
        text = line_ends.decode(chunk if source else chunk.lstrip("\ufeff"))
        if "\0" in text:
            raise InputError(_NOT_TEXT)
        source += text.encode(errors="replace")
        _check_size(len(source))
    source += line_ends.decode("", final=True).encode() + b"\0"
    return source
