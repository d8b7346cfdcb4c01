"""A load of a user's part as one class with a field for each kind."""

from dataclasses import dataclass
from typing import Any

from fem.parts.custom.loads import BendingMoment, Force, Pressure, SurfaceTraction, Torque
from fem.parts.custom.loads.base import AppliedLoad, Field
from fem.parts.custom.place import Place
from meshes.mesh import Floats

_KINDS = {
    "pressure": (Pressure, None),
    "traction": (SurfaceTraction, None),
    "force": (Force, None),
    "torque": (Torque, 0.0),
    "moment": (BendingMoment, None),
}
"""By the released field: the kind, and the field's default."""


def _released_field(load: AppliedLoad, name: str) -> Any:
    if name not in _KINDS:
        raise AttributeError(name)
    kind, default = _KINDS[name]
    return next((next(iter(vars(one).values())) for one in load.kinds if isinstance(one, kind)), default)


AppliedLoad.__getattr__ = _released_field  # type: ignore[attr-defined]


@dataclass(frozen=True, eq=False)
class Load:
    place: Place
    pressure: Field | None = None
    traction: Field | None = None
    force: Floats | None = None
    torque: float = 0.0
    moment: Floats | float | None = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        given = [(kind, value) for key, (kind, _) in _KINDS.items() if (value := getattr(self, key)) is not None]
        return getattr(AppliedLoad(self.place, [kind(value) for kind, value in given]), name)
