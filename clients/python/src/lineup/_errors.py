"""What goes wrong, and what may have."""

from collections.abc import Iterable
from dataclasses import dataclass


class LineupError(Exception):
    """The command cannot be found or has failed, or a pipeline cannot be reached."""


class LineupWarning(UserWarning):
    """The answer may be to another question than the one meant."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input. ``row`` counts from 1, so a frame's is ``frame.iloc[row - 1]``."""

    table: str | None
    row: int | None
    column: str | None
    message: str
    place: str | None = None
    """The sheet and cell, or the line, in a file."""

    def __str__(self) -> str:
        parts = [self.table, self.row and f"row {self.row}", self.column, self.place]
        where = ", ".join(str(part) for part in parts if part)
        return f"{where}: {self.message}" if where else self.message


class InvalidInput(LineupError, ValueError):
    """The input cannot be solved as it stands. ``faults`` lists all that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        shown = 20
        more = [f"{len(self.faults) - shown} more are in faults."] if len(self.faults) > shown else []
        return "\n".join([*map(str, self.faults[:shown]), *more])


def refusal(message: str, table: str | None = None, column: str | None = None) -> InvalidInput:
    return InvalidInput([Fault(table, None, column, message)])
