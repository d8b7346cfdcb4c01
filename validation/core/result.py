"""The result of a case, and of several. To their data they add what a notebook needs."""

from typing import Any

from validation.core import notebook
from validation.core.record import Record
from validation.core.result_data import FORMAT, ResultData


class Result(ResultData):
    """The result of one case. `ResultData` lists its fields."""

    def to_frame(self) -> Any:
        """A pandas frame with a row for each formula and quantity. Errors are fractions. It needs pandas."""
        return notebook.as_frame([self])

    def _repr_html_(self) -> str:
        return notebook.as_html([self])


class Failure(Record):
    """A case that gave no result."""

    name: str
    error: str


class Results(Record):
    """The results of several cases, and the cases that gave none."""

    format: int = FORMAT
    results: list[Result]
    failures: list[Failure]

    def to_frame(self) -> Any:
        """The frames of all results, one below the other, with a column for each parameter in which they differ."""
        return notebook.as_frame(self.results)

    def _repr_html_(self) -> str:
        return notebook.as_html(self.results)
