"""A `Sizing` as gmsh's options and fields."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from meshes.sizing import Scatter, Sizing


def set_sizes(gmsh: Any, kernel: Any, sizing: Sizing, unit: float, stretch: Sequence[float]) -> None:
    """`kernel` is the one that drew the part, in coordinates divided by `unit * stretch`."""
    options = {
        "MeshSizeMax": sizing.largest / unit,
        "MeshSizeFromCurvature": round(sizing.per_turn),
        "MeshSizeFromPoints": 0,
        "MeshSizeExtendFromBoundary": int(sizing.from_edges),
        "LcIntegrationPrecision": 1e-4,
        "MinimumCirclePoints": 3,
    }
    for name, value in options.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    if sizing.zones or sizing.scatters:
        fields = gmsh.model.mesh.field
        tags = [fields.add("MathEval") for _ in sizing.zones]
        for tag, zone in zip(tags, sizing.zones, strict=True):
            fields.setString(tag, "F", zone.expression(unit, stretch))
        tags += [_scatter_field(gmsh, kernel, spot, sizing.largest, unit, stretch) for spot in sizing.scatters]
        if sizing.scatters:
            kernel.synchronize()  # for their points
        smallest = fields.add("Min")
        fields.setNumbers(smallest, "FieldsList", tags)
        fields.setAsBackgroundMesh(smallest)


def _scatter_field(
    gmsh: Any, kernel: Any, scatter: Scatter, largest: float, unit: float, stretch: Sequence[float]
) -> int:
    """Its points join the model, but no element of the part has them as nodes."""
    places = np.pad(scatter.points / (unit * np.asarray(stretch)), ((0, 0), (0, 3 - len(stretch))))
    points = [kernel.addPoint(*place) for place in places]
    fields = gmsh.model.mesh.field
    distance, size = fields.add("Distance"), fields.add("Threshold")
    fields.setNumbers(distance, "PointsList", points)
    lengths = {
        "DistMin": scatter.radius,
        "DistMax": scatter.radius + largest / scatter.growth,
        "SizeMin": scatter.size,
        "SizeMax": scatter.size + largest,
    }
    fields.setNumber(size, "InField", distance)
    for name, length in lengths.items():
        fields.setNumber(size, name, length / unit)
    return size
