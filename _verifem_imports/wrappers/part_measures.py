"""The functions that read a user's quantities, which are now methods of each measure."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fem.parts.custom.measures import MEASURES, base
from fem.parts.custom.measures.contact import ContactPressure
from fem.parts.custom.measures.displacement import Displacement
from fem.parts.custom.measures.stress import Stress
from meshes.mesh import Floats

_MEASURES: dict[str, Any] = MEASURES


def Measure(
    label: str,
    of: str,
    function: Callable[[Floats], Any] = np.asarray,
    sense: int = 0,
    axes: tuple[int, ...] = (0, 1, 2),
) -> base.Measure:
    if of == "contact":
        return ContactPressure(label)
    return Stress(label, function, sense) if of == "stress" else Displacement(label, function, sense, axes)


def read_at_point(solved: Any, gauge: Any) -> list[base.Reading]:
    return MEASURES[gauge.measure].read(solved, gauge)


def read_contact(solved: Any, gauge: Any) -> base.Reading:
    return read_at_point(solved, gauge)[0]


def samples_of(solved: Any, gauge: Any, sense: int) -> Any:
    return _MEASURES[gauge.measure].samples(solved, gauge, sense)


def sampled(solved: Any, piece: Any, number: int, measure: Any, sense: int) -> Any:
    return measure.on_boundary(solved, piece, number, sense)
