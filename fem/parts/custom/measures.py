"""What a user may measure."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from fem.shaft import displacements_around, stresses_around
from fem.stress import tresca, von_mises
from meshes.mesh import Floats

_AROUND = np.linspace(0, 2 * np.pi, 120, endpoint=False)  # a peak between two of these is at most 0.04 % higher


@dataclass(frozen=True)
class Measure:
    """`function` takes stress tensors or displacements. Over a boundary its extreme is of this `sense`; 0 is either."""

    label: str
    of: Literal["stress", "displacement", "contact"]
    function: Callable[[Floats], Any] = np.asarray
    sense: int = 0
    axes: tuple[int, ...] = (0, 1, 2)

    @property
    def unit(self) -> str:
        return "mm" if self.of == "displacement" or self is MEASURES["contact_length"] else "MPa"

    def extreme(self, parts: Floats, sense: int) -> Floats:
        """At each sample, over the angles around a bent shaft. With a `sense` of 0, in the section that is drawn."""
        around = stresses_around if self.of == "stress" else displacements_around
        values = self.function(around(parts, _AROUND if sense else _AROUND[:1]))
        return (sense or 1) * ((sense or 1) * values).max(axis=-1)


def _component(indices: tuple[int, ...], values: Any) -> Floats:
    return values[..., *indices]


def _stress_component(first: int, second: int) -> tuple[str, Measure]:
    name = "xyz"[first] + "xyz"[second]
    return f"sigma_{name}", Measure(f"stress σ_{name}", "stress", partial(_component, (first, second)))


MEASURES = {
    "max_principal": Measure("largest principal stress", "stress", lambda s: np.linalg.eigvalsh(s)[..., -1], 1),
    "min_principal": Measure("least principal stress", "stress", lambda s: np.linalg.eigvalsh(s)[..., 0], -1),
    "von_mises": Measure("von Mises stress", "stress", von_mises, 1),
    "tresca": Measure("Tresca stress", "stress", tresca, 1),
    "max_shear": Measure("largest shear stress", "stress", lambda stress: tresca(stress) / 2, 1),
    **dict(_stress_component(*pair) for pair in ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))),
    **{
        f"u_{name}": Measure(f"displacement along {name}", "displacement", partial(_component, (axis,)), axes=(axis,))
        for axis, name in enumerate("xyz")
    },
    "displacement": Measure("displacement", "displacement", partial(np.linalg.norm, axis=-1), 1),
    "pressure": Measure("contact pressure", "contact", sense=1),
    "contact_length": Measure("length in contact", "contact", sense=1),
}
