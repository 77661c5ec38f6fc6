"""The two ways a run can go wrong."""


class InputError(Exception):
    """The input cannot be solved as given. The command adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


class InternalError(Exception):
    """A fault in the solver itself, such as a solution that fails its check."""
