"""The FE model of a user's part, and what to beware of in it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from fem.parts.custom.adaptive_refinement import adapt_mesh
from fem.parts.custom.measures.base import Reading
from fem.parts.custom.model_setup import meshed, set_up
from fem.parts.custom.part import Part
from fem.parts.custom.pieces import Piece
from fem.parts.custom.quantity_tracker import QuantityTracker
from fem.parts.custom.singularities import NodalStress, Singularity, is_regular, nodal_stresses, singularities
from fem.parts.custom.solution import PartSolution, solve_part, why_not_plastic
from fem.plasticity import Yielded
from meshes.mesh import place_in_words
from validation.core.elastic_limit import SMALL_STRAIN, large_strain_warnings
from validation.core.levels import Level, MeshThenSolve, Solver, halving_scales
from validation.core.parameters import RIGID
from validation.core.result_data import Table
from validation.studies._geometry import as_input_errors
from validation.studies.part.other_models import large_displacement

SCALES = {2: halving_scales(1.0, 7), 3: halving_scales(1.15, 9, 3.6)}
"""By dimension. The mesh is adapted at the first."""
_PLASTIC_SCALES = halving_scales(1.0, 6, 2.8)  # each mesh takes a hundred factorisations, so they grow more slowly
_MANY_PATCHES = 4  # boundaries that face another, as a thread has; their edges make even the first mesh large
_MANY_PATCHES_SCALES = halving_scales(1.0, 10, 3)
_LOADED = 0.1  # of the body's largest regular stress: the growth of a smaller one may be noise
_NEARLY_AS_LARGE = 0.9
_OVERLOADED = "The loads are more than the part can carry, so only the factor on them has a value."


@dataclass(frozen=True, eq=False)
class MeasuredPart:
    """One mesh's solution, each quantity's reading and how it was found. `coarse` is the stress on a coarser mesh."""

    solved: PartSolution
    readings: dict[str, Reading]
    trackers: dict[str, QuantityTracker]
    coarse: Mapping[str, NodalStress] = field(default_factory=dict)

    @cached_property
    def _nodal(self) -> dict[str, NodalStress]:
        return nodal_stresses(self.solved)

    @cached_property
    def _singular(self) -> dict[str, list[Singularity]]:
        return {name: singularities(self.solved, own, self.coarse.get(name)) for name, own in self._nodal.items()}

    @cached_property
    def von_mises(self) -> dict[str, float]:
        """The largest in each of the user's bodies, away from its singular points but wherever a stress is reported."""
        found = {}
        for name, own in self._nodal.items():
            counts = is_regular(own.points, self._singular[name])
            for reading in (self.readings[quantity] for quantity, body in self._stress_bodies.items() if body == name):
                counts[np.linalg.norm(own.points - reading.point, axis=1).argmin()] = True
            found[name] = float(own.values[counts].max())
        return found

    @cached_property
    def _stress_bodies(self) -> dict[str, str]:
        """The body in which each bounded stress under load is read."""
        found = {}
        for name, tracker in self.trackers.items():
            if (
                tracker.measure.of == "stress"
                and tracker.is_local
                and not tracker.unbounded
                and not tracker.probe.unloaded
            ):
                place, reading = tracker.probe.place, self.readings[name]
                owners = place.members or [self.solved.setup.part.owner(number).name for number in place.boundaries]
                nodes = {body: own.points for body, own in self._nodal.items() if own.piece is reading.piece}
                distances = {b: np.linalg.norm(nodes[b] - reading.point, axis=1).min() for b in nodes if b in owners}
                found[name] = min(distances or nodes, key=lambda body: distances.get(body, 0))
        return found

    @property
    def von_mises_quantities(self) -> dict[str, str]:
        return {
            name: body for name, body in self._stress_bodies.items() if self.trackers[name].probe.measure == "von_mises"
        }

    @property
    def singular_places(self) -> list[str]:
        """In the elastic bodies, the most highly stressed first. A corner that is all but unloaded does not count."""
        softest = min(member.material.youngs_modulus for member in self.solved.setup.part.members)
        found = [
            one
            for member in self.solved.setup.part.members
            if member.name not in self.plastic_strains and member.material.youngs_modulus < RIGID * softest
            for one in self._singular[member.name]
            if one.stress > _LOADED * self.von_mises[member.name]
        ]
        return list(dict.fromkeys(str(one) for one in sorted(found, key=lambda one: -one.stress)))

    @cached_property
    def plastic_strains(self) -> dict[str, float]:
        """The largest in each body that is solved as plastic."""
        found = {}
        for piece, state in self.solved.fields.items():
            for member in piece.members:
                if isinstance(state, Yielded) and math.isfinite(member.material.yield_stress):
                    cells = piece.mesh.regions[member.name]
                    counts = is_regular(state.points[cells].reshape(-1, 2), self._singular[member.name])
                    found[member.name] = float(state.plastic_strain[cells].ravel()[counts].max())
        return found


def scales_of(part: Part) -> list[float]:
    if part.may_flow:
        return _PLASTIC_SCALES
    facing = sum(min(len(pair.first.boundaries), len(pair.second.boundaries)) for pair in part.contact_pairs)
    return _MANY_PATCHES_SCALES if facing >= _MANY_PATCHES else SCALES[part.dimension]


def make_solver(part: Part) -> Solver:
    first = SCALES[part.dimension][0]
    with as_input_errors():
        adapted = adapt_mesh(part, first)

    trackers, coarse = {tracker.probe.id: tracker for tracker in adapted.trackers}, nodal_stresses(adapted.last)

    def mesh(scale: float) -> list[Piece]:
        with as_input_errors():
            return [] if scale == first else meshed(part, adapted.sizing.scaled(scale))

    def solve(pieces: list[Piece], scale: float) -> Level:
        with as_input_errors():
            solved = solve_part(set_up(part, pieces), scale, adapted.last) if pieces else adapted.last
            readings = {name: tracker.read(solved) for name, tracker in trackers.items()}
            level = _level(MeasuredPart(solved, readings, trackers, coarse if scale < first else {}))
        return (
            level
            if part.large_displacement
            else replace(level, further_models=partial(large_displacement, adapted, first))
        )

    return MeshThenSolve(mesh, lambda: solve, in_vain=int(part.dimension == 3))


def _level(measured: MeasuredPart) -> Level:
    solved, trackers = measured.solved, measured.trackers
    part = solved.setup.part
    places = {
        name: str(trackers[name].unbounded or place_in_words(reading.point))
        for name, reading in measured.readings.items()
        if trackers[name].unbounded
        or trackers[name].probe.place.point is not None
        or trackers[name].reader.has_sense
        or trackers[name].is_local
    }
    readings = {n: r for n, r in measured.readings.items() if trackers[n].measure.LIMIT or not solved.is_overloaded}
    values = {name: reading.value for name, reading in readings.items()}
    return Level(
        part.with_derived(values),
        list(solved.fields.values()),
        measured,
        warnings=[
            *_sinking_supports(solved),
            *_plastic_notes(measured),
            *_large_strains(measured),
            *[_OVERLOADED] * (solved.is_overloaded and len(readings) < len(trackers)),
            *(note for name, reading in readings.items() for note in _cautions(name, trackers[name], reading)),
        ],
        tables=_place_table(measured, places),
        contact=solved.contact,
        von_mises=_elastic_stresses(measured),
        places=places,
        unbounded=part.with_dependants(name for name, tracker in trackers.items() if tracker.unbounded),
        doubts=part.spread_to_derived(values, {name: reading.doubt for name, reading in readings.items()}),
        floors={name: reading.floor for name, reading in readings.items()},
        von_mises_quantities=measured.von_mises_quantities,
        singular_places=measured.singular_places,
    )


def _elastic_stresses(measured: MeasuredPart) -> dict[str, float]:
    return {name: stress for name, stress in measured.von_mises.items() if name not in measured.plastic_strains}


def _large_strains(measured: MeasuredPart) -> list[str]:
    part = measured.solved.setup.part
    strains = {one.name: measured.von_mises[one.name] / one.material.youngs_modulus for one in part.members}
    return [
        f"The strain in the {name} reaches about {100 * strain:.2g} %. The FE model allows large rotations, but its "
        "material holds for small strains only, so its values may be off by more than their error bars."
        for name, strain in strains.items()
        if part.large_displacement and strain > SMALL_STRAIN
    ]


def _sinking_supports(solved: PartSolution) -> list[str]:
    return [
        f"The support at {place_in_words(point)} has no area and carries load, so it sinks in further on every finer "
        "mesh. Unless statics alone settles its force, all values drift slowly with that, beyond their error bars. "
        "To avoid that, put the force that the support carries on a small face, as a [[load]]. The loads then balance, "
        "and the support only keeps the part in place."
        for point in list(solved.sinking.values())[:1]
    ]


def _cautions(name: str, tracker: QuantityTracker, reading: Reading) -> Iterator[str]:
    if tracker.measure.of == "crack" and reading.value < 0:
        yield f"{name} is negative: the crack's faces pass through each other here, where a real crack closes."
    if tracker.passed and not tracker.unbounded:
        yield f"{name} leaves out {tracker.passed[0]}, which carries almost no load. In theory it is singular."
    if (
        tracker.opposite is not None
        and abs(tracker.opposite) > _NEARLY_AS_LARGE * abs(reading.value) > 0 > tracker.opposite * reading.value
    ):
        yield f'{name} reaches about {tracker.opposite:.3g} on the same boundary too; extreme = "max" or "min" chooses.'


def _place_table(measured: MeasuredPart, places: dict[str, str]) -> list[Table]:
    rows: list[list[Any]] = [
        [name, places[name]]
        for name, w in measured.trackers.items()
        if name in places and w.probe.place.point is None and w.probe.measure != "contact_length"
    ]
    columns, note = ["Quantity", "Place [mm]"], "On the finest mesh, without error bars."
    return [Table(id="places", title="Where the extremes lie", columns=columns, rows=rows, note=note)] if rows else []


def _plastic_notes(measured: MeasuredPart) -> list[str]:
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
        "The temperature is given, and no heat flow is solved.": any(
            kind.NEEDS == "thermal_expansion" for load in part.loads for kind in load.kinds
        ),
        "Bodies that touch are bonded, except at a contact.": len(part.members) > 1,
        "Contact is solved with the exact gap, along the normal of the longer face.": part.contact_pairs,
        "With friction, all loads grow together from zero.": any(pair.friction for pair in part.contact_pairs),
        "A body that passes its yield stress flows by von Mises, at small strain, as all loads grow together.": (
            part.may_flow
        ),
        "The displacements may be large: the bodies are of Saint Venant and Kirchhoff's material, pressures and "
        "moments follow the surface, and the stresses are Cauchy's.": part.large_displacement,
        "Adaptive refinement makes the mesh fine where each quantity is decided.": True,
    }
    return " ".join([kinds[part.state], *(note for note, applies in notes.items() if applies)])
