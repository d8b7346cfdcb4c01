"""The FE model of a case, and what to beware of in it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from analytic.gear.tooth import Tooth
from fem.body import Body, Elasticity
from fem.contact import ContactProblem
from fem.extruded import ExtrudedDeformed, ExtrudedElasticity, layered_body
from fem.loads import strip_load
from fem.material import State
from fem.parts.gear import GearSolution, gear_body, layer_heights, solid_gear
from fem.parts.rim import Positions, Rim
from fem.parts.spokes import HUB, Spokes
from fem.stress import Deformed
from meshes.mesh import Floats
from meshes.parts.gear import GearSector
from validation.core.study import Level, Preview, Solver, halving_scales
from validation.studies.gear_root.parameters import SOLID_RIM, GearParameters

PILOT_SCALE = 1.27
"""Of the mesh on which a rim's worst positions are sought; the coarsest of a solid tooth too."""
_FILLET_POINTS, _FLANK_POINTS = 50, 16  # splines through so many follow the outline to about 1e-6 modules
SMALLEST_BORE = 0.3  # of the root radius


@dataclass(frozen=True)
class Variant:
    """What an idealisation may change, beyond the parameters.

    `depth` is the modules of metal under a solid gear's root, `friction` is toward the tip, and `half_width` that of
    the loaded strip.
    """

    depth: float | None = None
    friction: float = 0.0
    half_width: float = 0.0
    rigid_spokes: bool = False


def fillet_points(tooth: Tooth) -> Floats:
    """In modules."""
    fillet = tooth.fillet(tooth.fillet_parameters(_FILLET_POINTS))
    return np.column_stack([fillet.x, fillet.y])


def bore_below(tooth: Tooth, depth: float) -> float:
    """The radius that lies so many modules below the root, but leaves a small gear its shaft."""
    radius = tooth.root_radius - depth
    return radius if tooth.is_internal else max(radius, SMALLEST_BORE * tooth.root_radius)


def gear_sector(gear: GearParameters, depth: float | None = None) -> GearSector:
    tooth, module = gear.tooth, gear.module
    ends = [tooth.form_radius, *([] if gear.at_tip else [gear.load_radius]), tooth.tip_radius]
    flanks = tuple(module * tooth.flank(ends[i], ends[i + 1], _FLANK_POINTS) for i in range(len(ends) - 1))
    has_rim = gear.rim_thickness is not None
    bore = tooth.root_radius - gear.rim if has_rim else bore_below(tooth, depth or SOLID_RIM)
    teeth = gear.count if gear.spokes else min(gear.sector_teeth, gear.count - 1 - gear.count % 2)
    return GearSector(tooth.teeth, module * fillet_points(tooth), flanks, module * bore, teeth, has_rim)


def mesh_scales(gear: GearParameters) -> list[float]:
    """A solid has many fields on each mesh of its section, so it starts coarser, in smaller steps."""
    return halving_scales(PILOT_SCALE, 7, 2.4) if gear.plane == "solid" else halving_scales(0.9, 8)


def _force(gear: GearParameters, friction: float) -> Floats:
    """For each unit of face width."""
    angle = gear.load.angle
    inward, toward_tip = -np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    return gear.line_load * (inward + friction * toward_tip)


def _state(gear: GearParameters) -> State:
    return "plane_stress" if gear.plane == "stress" else "plane_strain"


def make_solver(gear: GearParameters, variant: Variant = Variant()) -> Solver:
    sector, force = gear_sector(gear, variant.depth), _force(gear, variant.friction)
    state = _state(gear)
    spokes = Spokes(gear.spokes, gear.spoke_width or 0, variant.rigid_spokes or gear.internal) if gear.spokes else None

    def section(scale: float) -> Body:
        body = gear_body(sector, gear.material, state, force, gear.rim_thickness is None, scale)
        if not variant.half_width:
            return body
        return replace(body, load=strip_load(body.mesh, "teeth", sector.load_point(), variant.half_width, force))

    @cache
    def pilot() -> tuple[Body, Positions]:
        body = section(PILOT_SCALE)
        return body, Rim(sector, body, force, spokes).worst_positions()

    def of_solid_gear(scale: float) -> Level:
        body = section(scale)
        (tooth,) = _solved(gear, sector, body, [body.load], scale)
        return _level(gear, tooth, scale, {}, tooth.largest_von_mises())

    def of_rim(scale: float) -> Level:
        coarsest, worst = pilot()
        rim = Rim(sector, coarsest if scale == PILOT_SCALE else section(scale), force, spokes)
        tooth, bent, swing = _solved(gear, sector, rim.body, rim.loads(worst), scale, rim)
        bore = bent.field.free_surface("bore")
        values = {"rim_stress": rim.bore_peak(bore, bore.tension, worst), "root_stress_range": swing.peak.stress}
        largest = max(tooth.largest_von_mises(), bent.largest_von_mises(), rim.bore_peak(bore, bore.von_mises, worst))
        return _level(gear, tooth, scale, values, largest)

    return of_solid_gear if gear.rim_thickness is None else of_rim


def _solved(
    gear: GearParameters, sector: GearSector, body: Body, loads: Sequence[Any], scale: float, rim: Rim | None = None
) -> list[GearSolution]:
    """One factorisation serves all loads."""
    bodies = [replace(body, load=load) for load in loads]
    if gear.plane == "solid":
        solid = ExtrudedElasticity(solid_gear(sector, body, gear.face_width, scale))
        return [GearSolution(sector, loaded, solid.solve(load)) for loaded, load in zip(bodies, loads, strict=True)]
    elasticity = rim.elasticity if rim else Elasticity(body)
    fields = [Deformed(loaded, elasticity.under(load)) for loaded, load in zip(bodies, loads, strict=True)]
    return [GearSolution(sector, field.body, field) for field in fields]


def _level(gear: GearParameters, tooth: GearSolution, scale: float, more: dict[str, float], von_mises: float) -> Level:
    peak = tooth.peak
    values = {
        "root_stress": peak.stress,
        "peak_diameter": 2 * float(np.linalg.norm(peak.point + tooth.sector.origin)),
        "peak_tangent_angle": math.degrees(math.atan2(-peak.inward[1], -peak.inward[0])),
        "back_root_compression": tooth.back_compression(),
        **more,
    }
    if gear.rack:
        del values["peak_diameter"]
    if gear.depth is not None:
        values["subsurface_stress"] = tooth.stress_below_peak(np.array([gear.depth]))[0]
    if not isinstance(tooth.field, ExtrudedDeformed):
        return Level(values, [tooth.deformed], tooth, von_mises={"gear": von_mises})
    values["peak_face_position"] = peak.height / (gear.face_width / 2)
    half = tooth.field.in_tetrahedra(layer_heights(tooth.sector, gear.face_width, scale))
    return Level(values, [half], tooth, von_mises={"gear": von_mises}, unknowns=tooth.field.solid.unknowns)


def preview(gear: GearParameters) -> Preview:
    """A ring's spokes are left out: where they lie is found by solving."""
    sector, state = gear_sector(gear), _state(gear)
    body = gear_body(sector, gear.material, state, _force(gear, 0), gear.rim_thickness is None, PILOT_SCALE)
    if gear.plane == "solid":
        body = layered_body(body, body.load, layer_heights(sector, gear.face_width, PILOT_SCALE))[0]
    return Preview(ContactProblem([body], []))


def describe_model(gear: GearParameters) -> str:
    sector = gear_sector(gear)
    body = (
        "Solid, at its real face width: curved six-node triangles in the section, times polynomials across the face"
        if gear.plane == "solid"
        else f"Plane {gear.plane}, in curved six-node triangles"
    )
    piece = "length" if gear.rack else "sector"
    extent = "The whole ring" if sector.is_ring else f"A {piece} of {sector.sector_teeth} teeth"
    back = "back" if gear.rack else "outside" if gear.internal else "bore"
    if gear.spokes and gear.internal:
        held = (
            f"Its outside is held at {gear.spokes} places, each {gear.spoke_width:.4g} mm wide. Each stress is that at "
            "the worst place between them. The sketch shows them as their forces."
        )
    elif gear.spokes:
        held = (
            f"It rests on {gear.spokes} straight spokes, {gear.spoke_width:.4g} mm wide, from a rigid hub of "
            f"{HUB:g} of the bore. Each stress is that at the worst place between them. The sketch "
            "shows the spokes as their forces on the bore."
        )
    elif gear.rim_thickness is None:
        held = f"The {back} and the two cut faces are fixed."
    else:
        held = f"The two cut faces are fixed, and the {back} is free."
    height = (gear.load_radius - gear.tooth.root_radius) * gear.module
    diameter = gear.diameter(gear.load_radius)
    place = f"{height:.4g} mm above the root" if gear.rack else f"on the diameter {diameter:.6g} mm"
    return (
        f"{body}. {extent} has {sector.root_radius - sector.bore_radius:.4g} mm of metal below the root circle. {held} "
        f"One force acts along the flank's normal {place}, evenly "
        "across the face. The root stress is the largest tension in the tooth space beside the loaded flank."
    )


def case_warnings(gear: GearParameters) -> list[str]:
    notes = {
        "A thin rim bends, so root_stress alone does not size it: read rim_stress and root_stress_range too.": (
            not gear.has_thick_rim
        ),
        "The mate's tip reaches below the involute: the pair interferes, and its real contact ratio is smaller.": (
            gear.pair is not None and gear.pair.interferes
        ),
    }
    return [*gear.cutter_warnings(), *(note for note, applies in notes.items() if applies)]
