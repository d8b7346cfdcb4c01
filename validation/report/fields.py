"""Displacement and stress as VTU files for ParaView."""

from pathlib import Path

import meshio

from fem.stress import Deformed, von_mises
from validation.core.figures import in_space

_XX_YY_ZZ_XY_YZ_XZ = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])  # ParaView's order for a symmetric tensor


def write_fields(deformed: Deformed, path: Path) -> None:
    mesh, stress = deformed.body.mesh, deformed.nodal_stress()
    data = {
        "displacement_mm": in_space(deformed.displacement),
        "stress_MPa": stress[:, *_XX_YY_ZZ_XY_YZ_XZ],
        "von_mises_MPa": von_mises(stress),
        **deformed.state_at_nodes(),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = [("triangle6" if mesh.dimension == 2 else "tetra10", mesh.cells)]
    meshio.Mesh(in_space(mesh.points), cells, point_data=data).write(path, file_format="vtu")
