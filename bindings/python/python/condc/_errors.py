"""The exceptions and the warning, each with its place."""


class _Placed(Exception):
    """Its text is the whole report, with the marked line of the source."""

    def __init__(
        self,
        text: str,
        *,
        message: str | None = None,
        line: int | None = None,
        column: int | None = None,
        help: str | None = None,
        row: int | None = None,
        rule: str | None = None,
    ) -> None:
        super().__init__(text)
        self.message: str = text if message is None else message
        """The cause, in one line."""
        self.line = line
        """The line of the source, from 1."""
        self.column = column
        """The column of the source, in characters from 1."""
        self.help = help
        """What would be right."""
        self.row = row
        """The position of the row in its list or frame, from 0."""
        self.rule = rule
        """The name of the rule in its set."""


class Error(_Placed, ValueError):
    """Any error of condc's own. It has `message`, `line`, `column`, `help`, `row` and `rule`."""

    __module__ = "condc"


class CompileError(Error):
    """A condition does not compile, or a saved one does not load."""

    __module__ = "condc"


class EvalError(Error):
    """A condition fails on a row, or the data lacks a column."""

    __module__ = "condc"


class CompileWarning(_Placed, UserWarning):
    """A condition compiles, but is probably not what was meant. It has an error's attributes."""

    __module__ = "condc"


def note_row(error: BaseException, row: int) -> None:
    """Say in which row of a list an exception arose."""
    if isinstance(error, EvalError) and error.row is None:
        error.row = row
        error.args = (f"row {row}: {error}",)
    elif isinstance(error, Exception):
        error.add_note(f"in row {row}")
