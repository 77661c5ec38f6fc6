"""What the reader refuses to go beyond. docs/input.md states the same figures."""

MAX_BYTES = 2**31
MAX_NESTING = 200
MAX_INTEGER = 2**63 - 1
MIN_INTEGER = -(2**63)
MAX_INTEGER_LENGTH = 64
# Elements of arrays declared without a list: a few bytes of input can ask for any number.
MAX_UNLISTED_ELEMENTS = 5_000_000


def let_other_threads_run() -> None:
    """Compiled loops call this: the interpreter hands over the GIL on entering a function."""
