"""A sketch of a solved model, as plain data that a result carries."""

from typing import Literal

from pydantic import ConfigDict

from validation.core.record import Record

Point = tuple[float, float]


class _Drawn(Record):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Shape(_Drawn):
    """A body's outlines and holes. A `rigid` one has no mesh, so it is only the line of its face."""

    name: str
    rings: list[list[Point]]
    rigid: bool = False


class Mark(_Drawn):
    """A support, whose `direction` points away from the metal; or a load, which acts along it.

    A `sliding` support holds only along its direction, or for a `guide` across it. `label` alone marks a `name`.
    """

    kind: Literal["fixed", "sliding", "guide", "load", "name"]
    at: Point
    direction: Point
    label: str = ""


class Measure(_Drawn):
    """A dimension line."""

    label: str
    start: Point
    end: Point


class View(_Drawn):
    """What lies between the corners `low` and `high`. `contact` holds the points at which bodies press each other."""

    caption: str
    axes: tuple[str, str]
    low: Point
    high: Point
    shapes: list[Shape]
    marks: list[Mark] = []
    measures: list[Measure] = []
    contact: list[Point] = []
