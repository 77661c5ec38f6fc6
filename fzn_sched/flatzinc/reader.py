"""Read FlatZinc, text or JSON, into a flat model. Any fault in the input is an `InputError`."""

from fzn_sched.errors import InputError
from fzn_sched.flatzinc import source
from fzn_sched.flatzinc.builder import Builder
from fzn_sched.flatzinc.messages import CUT_SHORT, RUN_THROUGH_MINIZINC
from fzn_sched.flatzinc.model import FlatModel
from fzn_sched.flatzinc.scanner import Scanner


def read_file(path: str) -> FlatModel:
    content = source.from_file(path)
    try:
        return _read(content)
    except InputError as error:
        if path.lower().endswith((".mzn", ".dzn")) and "minizinc --solver" not in error.cause:
            cause = error.cause.removesuffix(CUT_SHORT) + RUN_THROUGH_MINIZINC
            raise InputError(cause, error.line) from None
        raise


def read_text(text: str) -> FlatModel:
    return _read(source.from_text(text))


def _read(content: bytearray) -> FlatModel:
    builder = Builder()
    scanner = Scanner(content, builder)
    if scanner.next_byte() == 0:
        raise InputError("the file is empty, or holds only comments")
    if _is_json(content):
        from fzn_sched.flatzinc.json_reader import JsonReader

        return JsonReader(content).read()
    scanner.read_regular_items()
    while scanner.next_byte() != 0:
        # Loading Lark takes longer than solving a small model, so it waits until needed.
        from fzn_sched.flatzinc.grammar import read_item

        read_item(scanner, builder)
        scanner.read_regular_items()
    return builder.finish(scanner.last_line())


def _is_json(content: bytearray) -> bool:
    """Text can open with a brace too, as in `{1, 3}: n = 1;`, but then a number follows."""
    scanner = Scanner(content, Builder())
    if scanner.next_byte() != ord("{"):
        return False
    scanner.position += 1
    return scanner.next_byte() not in b"-0123456789"
