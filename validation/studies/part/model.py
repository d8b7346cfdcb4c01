"""The FE model of a user's part, and what to beware of in it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from fem.parts.custom.gauges import Reading
from fem.parts.custom.grading import first_sizing
from fem.parts.custom.model import Part
from fem.parts.custom.piloting import graded, solved_on
from fem.parts.custom.sharp import sharp_places
from fem.parts.custom.solving import Solved, why_not_plastic
from fem.parts.custom.watching import Watch
from fem.plasticity import Yielded
from fem.shaft import stresses_around
from fem.stress import von_mises
from meshes.mesh import Floats, place_in_words
from validation.core.elastic_limit import large_strain_warnings
from validation.core.result import Table
from validation.core.study import Level, Solver, halving_scales
from validation.studies._geometry import as_input_errors

SCALES = {2: halving_scales(1.0, 7), 3: halving_scales(1.15, 9, 3.6)}
"""By dimension. The pilots are solved at the first."""
_PLASTIC_SCALES = halving_scales(1.0, 6, 2.8)  # each mesh takes a hundred factorisations, so they grow more slowly
_NEAR_A_SHARP_PLACE = 0.3  # of the largest element: the stress there does not count toward the elastic limit
_QUARTER_TURNS = np.pi * np.arange(4) / 2
_NEARLY_AS_LARGE = 0.9


@dataclass(frozen=True, eq=False)
class Measured:
    """One mesh's solution, and each quantity's reading and how it was found."""

    solved: Solved
    readings: dict[str, Reading]
    watches: dict[str, Watch]

    @cached_property
    def von_mises(self) -> dict[str, float]:
        """The largest in each of the user's bodies, from the means at the nodes of its own cells."""
        found = {}
        for piece, field in self.solved.fields.items():
            for name, (nodes, parts) in field.stress_by_region().items():
                stress = von_mises(stresses_around(parts, _QUARTER_TURNS)).max(axis=1)
                found[name] = float(stress[self._is_regular(piece.mesh.points[nodes])].max())
        return found

    @cached_property
    def plastic_strains(self) -> dict[str, float]:
        """The largest in each body that is solved as plastic."""
        found = {}
        for piece, field in self.solved.fields.items():
            for member in piece.members:
                if isinstance(field, Yielded) and math.isfinite(member.material.yield_stress):
                    cells = piece.mesh.regions[member.name]
                    is_regular = self._is_regular(field.points[cells].reshape(-1, 2))
                    found[member.name] = float(field.plastic_strain[cells].ravel()[is_regular].max())
        return found

    @cached_property
    def _sharp_points(self) -> list[Floats]:
        return [place.points for place in sharp_places(self.solved.setup)]

    def _is_regular(self, points: Floats) -> NDArray[np.bool_]:
        """Away from sharp places."""
        if not self._sharp_points:
            return np.ones(len(points), dtype=bool)
        distances = KDTree(np.vstack(self._sharp_points)).query(points)[0]
        return distances >= min(_NEAR_A_SHARP_PLACE * first_sizing(self.solved.setup.part).largest, distances.max())


def scales_of(part: Part) -> list[float]:
    return _PLASTIC_SCALES if part.may_flow else SCALES[part.dimension]


def make_solver(part: Part) -> Solver:
    first = SCALES[part.dimension][0]
    with as_input_errors():
        pilots = graded(part, first)

    def solve(scale: float) -> Level:
        with as_input_errors():
            solved = pilots.last if scale == first else solved_on(part, pilots.sizing, scale)
            watches = {watch.gauge.id: watch for watch in pilots.watches}
            return _level(Measured(solved, {name: watch.read(solved) for name, watch in watches.items()}, watches))

    return solve


def _level(measured: Measured) -> Level:
    solved, watches = measured.solved, measured.watches
    places = {name: str(watches[name].unbounded or place_in_words(r.point)) for name, r in measured.readings.items()}
    return Level(
        {name: reading.value for name, reading in measured.readings.items()},
        list(solved.fields.values()),
        measured,
        warnings=_sinking_supports(solved)
        + _plastic_notes(measured)
        + [note for name, watch in watches.items() for note in _cautions(name, watch, measured.readings[name])],
        tables=_place_table(measured, places),
        contact=solved.contact,
        von_mises={name: stress for name, stress in measured.von_mises.items() if name not in measured.plastic_strains},
        places=places,
        unbounded=[name for name, watch in watches.items() if watch.unbounded],
    )


def _sinking_supports(solved: Solved) -> list[str]:
    return [
        f"The support at {place_in_words(point)} has no area and carries load, so it sinks in further on every finer "
        "mesh. Unless statics alone settles its force, all values drift slowly with that, beyond their error bars."
        for point in list(solved.sinking.values())[:1]
    ]


def _cautions(name: str, watch: Watch, reading: Reading) -> Iterator[str]:
    if watch.passed and not watch.unbounded:
        yield f"{name} leaves out {watch.passed[0]}, which is all but unloaded; in theory its stress is unbounded."
    if (
        watch.opposite is not None
        and abs(watch.opposite) > _NEARLY_AS_LARGE * abs(reading.value) > 0 > watch.opposite * reading.value
    ):
        yield f'{name} reaches about {watch.opposite:.3g} on the same boundary too; extreme = "max" or "min" chooses.'


def _place_table(measured: Measured, places: dict[str, str]) -> list[Table]:
    rows: list[list[Any]] = [
        [name, places[name]]
        for name, w in measured.watches.items()
        if w.gauge.place.point is None and w.gauge.measure != "contact_length"
    ]
    columns, note = ["Quantity", "Place [mm]"], "On the finest mesh, without error bars."
    return [Table(id="places", title="Where the extremes lie", columns=columns, rows=rows, note=note)] if rows else []


def _plastic_notes(measured: Measured) -> list[str]:
    members, reason = measured.solved.setup.part.members, why_not_plastic(measured.solved)
    if reason and any(measured.von_mises[member.name] > member.material.yield_stress for member in members):
        return [f"The part is solved as elastic: {reason}."]
    return large_strain_warnings(measured.plastic_strains)


def describe_model(part: Part) -> str:
    kinds = {
        "plane_stress": f"Plane stress, {part.thickness:g} mm thick, in curved six-node triangles.",
        "plane_strain": f"Plane strain, {part.thickness:g} mm long, in curved six-node triangles.",
        "axisymmetric": "Axisymmetric, in curved six-node triangles; x is the radius and y the axis.",
        "solid": "Solid, in curved ten-node tetrahedra.",
    }
    notes = {
        "Torsion is solved as a turn of each ring.": part.is_twisted,
        "Bending is solved as one wave around the axis, and the section shown is the one in its plane.": part.is_bent,
        "Bodies that touch are bonded, except at a contact.": len(part.members) > 1,
        "Contact is solved with the exact gap, along the normal of the longer face.": part.touches,
        "With friction, all loads grow together from zero.": any(touch.friction for touch in part.touches),
        "A body that passes its yield stress flows by von Mises, at small strain, as all loads grow together.": (
            part.may_flow
        ),
        "Pilot solves grade the mesh to where each quantity is decided.": True,
    }
    return " ".join([kinds[part.state], *(note for note, applies in notes.items() if applies)])
