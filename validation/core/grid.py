"""A table as rows of text, before it gets a format."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Grid:
    """A row of a single cell is a heading for the rows below it."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""
    note: str = ""

    def is_heading(self, row: Sequence[str]) -> bool:
        return len(row) == 1 < len(self.columns)

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if not self.is_heading(row)]
