"""Displacement and stress as VTU files for ParaView."""

from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from fem.stress import Deformed, von_mises
from meshes.mesh import Floats, Indices
from validation.core.figures import in_space

_XX_YY_ZZ_XY_YZ_XZ = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])  # ParaView's order for a symmetric tensor
_DISTORTION = 1e-3  # of an edge, by which round-off may move its ends
_STRESS_BITS = 15  # of the mantissa: four to five digits, which is beyond any mesh's own; the zeros then compress


def write_fields(deformed: Deformed, path: Path) -> None:
    mesh, stress = deformed.body.mesh, deformed.nodal_stress()
    data = {
        "displacement_mm": in_space(deformed.displacement).astype(np.float32),
        "stress_MPa": _shortened(stress[:, *_XX_YY_ZZ_XY_YZ_XZ]),
        "von_mises_MPa": _shortened(von_mises(stress)),
        **deformed.state_at_nodes(),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = [("triangle6" if mesh.dimension == 2 else "tetra10", mesh.cells.astype(np.int32))]
    meshio.Mesh(_compact(in_space(mesh.points), mesh.cells), cells, point_data=data).write(path, file_format="vtu")


def _shortened(values: Floats) -> NDArray[np.float32]:
    mantissas, exponents = np.frexp(values)
    return np.ldexp(np.round(mantissas * 2 ** (_STRESS_BITS + 1)), exponents - _STRESS_BITS - 1).astype(np.float32)


def _compact(points: Floats, cells: Indices) -> NDArray[np.floating]:
    """In single precision, unless that would distort the smallest elements."""
    shortest = np.linalg.norm(points[cells[:, 0]] - points[cells[:, 1]], axis=1).min()
    return points.astype(
        np.float32 if np.finfo(np.float32).eps * np.abs(points).max() < _DISTORTION * shortest else float
    )
