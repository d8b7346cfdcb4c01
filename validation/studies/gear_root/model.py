"""The FE model of a case, and what to beware of in it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from analytic.gear.tooth import Tooth
from fem.contact import ContactProblem
from fem.extruded import ExtrudedDeformed
from fem.parts.gear import GearSolution, layer_heights
from fem.parts.gear_root import LoadedGear
from fem.parts.helical_tooth import HelicalTooth, screw_layers
from fem.parts.spokes import Spokes
from fem.screw.deformed import ScrewDeformed
from meshes.mesh import Floats, Mesh
from meshes.parts.gear import HUB, GearSector, mesh_gear
from validation.core.errors import InputError
from validation.core.levels import Level, MeshThenSolve, Preview, Solver, halving_scales
from validation.studies.gear_root.parameters import SOLID_RIM, WIDEST_HELICAL, GearParameters

PILOT_SCALE = 1.27
"""Of the mesh on which a rim's worst positions are sought; the coarsest of a solid tooth too."""
_FILLET_POINTS, _FLANK_POINTS = 50, 16  # splines through so many follow the outline to about 1e-6 modules
SMALLEST_BORE = 0.3  # of the root radius
_READ_THE_RIM = "Read rim_stress and root_stress_range too."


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


def _is_screw(gear: GearParameters) -> bool:
    """A helical tooth's idealisations are solved on its transverse section, in the plane."""
    return bool(gear.helix_angle) and gear.plane == "solid"


def gear_sector(gear: GearParameters, depth: float | None = None) -> GearSector:
    tooth, module = gear.tooth, gear.module
    ends = [tooth.form_radius, *([] if gear.at_tip else [gear.load_radius]), tooth.tip_radius]
    flanks = tuple(module * tooth.flank(ends[i], ends[i + 1], _FLANK_POINTS) for i in range(len(ends) - 1))
    has_rim = gear.rim_thickness is not None
    bore = tooth.root_radius - gear.rim if has_rim else bore_below(tooth, depth or SOLID_RIM)
    teeth = gear.count if gear.spokes else min(gear.sector_teeth, gear.count - 1 - gear.count % 2)
    shape = gear.signed_teeth, module * fillet_points(tooth), flanks, module * bore, teeth
    return GearSector(*shape, passing=has_rim and not _is_screw(gear), oblique=_is_screw(gear))


def mesh_scales(gear: GearParameters) -> list[float]:
    """A solid has many fields on each mesh of its section, so it goes in small steps.

    In the plane a coarser first mesh is hardly quicker. The first four lie close, so that they are usually enough.
    """
    if gear.helix_angle and gear.face_width > WIDEST_HELICAL * gear.module:
        raise InputError(
            f"face_width: a helical tooth is solved up to {WIDEST_HELICAL:g} modules wide, which is "
            f"{WIDEST_HELICAL * gear.module:g} mm; --no-fem gives the formulas alone"
        )
    if gear.plane == "solid":
        return halving_scales(PILOT_SCALE, 7, 2.4)
    return sorted([1.07, 0.76, *halving_scales(0.9, 8)], reverse=True)


def make_solver(gear: GearParameters, variant: Variant = Variant()) -> Solver:
    sector = gear_sector(gear, variant.depth)
    meshed = cache(partial(mesh_gear, sector))
    solve = _solver_on_meshes(gear, variant, sector, meshed)
    return MeshThenSolve(meshed, lambda: solve, in_vain=int(gear.plane == "solid"))  # whose solve outlasts a mesh


def _loaded_gear(gear: GearParameters, variant: Variant, sector: GearSector) -> LoadedGear:
    angle = gear.load.angle
    inward, toward_tip = -np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    are_rigid = variant.rigid_spokes or gear.internal
    return LoadedGear(
        sector,
        gear.material,
        "plane_stress" if gear.plane == "stress" else "plane_strain",
        force=gear.line_load * (inward + variant.friction * toward_tip),
        has_rim=gear.rim_thickness is not None,
        spokes=Spokes(gear.spokes, gear.spoke_width or 0, are_rigid) if gear.spokes else None,
        half_width=variant.half_width,
        face_width=gear.face_width if gear.plane == "solid" else None,
        helical=_helical_tooth(gear, sector) if _is_screw(gear) else None,
    )


def _helical_tooth(gear: GearParameters, sector: GearSector) -> HelicalTooth:
    tooth, module = gear.tooth, gear.module
    return HelicalTooth(
        sector,
        gear.face_width,
        twist=tooth.twist / module,
        base_radius=module * tooth.base_radius,
        roll=module * tooth.roll_at(gear.load_radius),
        heights=gear.line_ends,
        force=gear.line_load * gear.face_width / math.cos(tooth.base_helix_angle),
    )


def _solver_on_meshes(
    gear: GearParameters, variant: Variant, sector: GearSector, meshed: Callable[[float], Mesh]
) -> Callable[[Mesh, float], Level]:
    model = _loaded_gear(gear, variant, sector)
    worst_positions = cache(lambda: model.worst_positions(meshed(PILOT_SCALE)))

    def of_solid_gear(mesh: Mesh, scale: float) -> Level:
        tooth = model.solve(mesh, scale)
        return _level(gear, tooth, scale, {}, tooth.largest_von_mises())

    def of_rim(mesh: Mesh, scale: float) -> Level:
        rim = model.solve_rim(mesh, scale, worst_positions())
        values = {"rim_stress": rim.bore_stress, "root_stress_range": rim.root_stress_range}
        return _level(gear, rim.tooth, scale, values, rim.von_mises)

    return of_rim if sector.passing else of_solid_gear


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
    if isinstance(tooth.field, ScrewDeformed):
        values["peak_face_position"] = toward_acute_end(gear) * peak.height / (gear.face_width / 2)
        shown = tooth.field.in_tetrahedra(screw_layers(gear.face_width, tooth.sector.module, scale))
    elif isinstance(tooth.field, ExtrudedDeformed):
        values["peak_face_position"] = peak.height / (gear.face_width / 2)
        shown = tooth.field.in_tetrahedra(layer_heights(tooth.sector, gear.face_width, scale))
    else:
        return Level(values, [tooth.deformed], tooth, von_mises={"gear": von_mises})
    return Level(values, [shown], tooth, von_mises={"gear": von_mises}, unknowns=tooth.field.solid.unknowns)


def toward_acute_end(gear: GearParameters) -> float:
    """The sign of z at the end where the loaded flank has its acute edge, and the contact line is highest."""
    return -math.copysign(1, gear.helix_angle)


def preview(gear: GearParameters) -> Preview:
    model = _loaded_gear(gear, Variant(), gear_sector(gear))
    return Preview(ContactProblem([model.unsolved(mesh_gear(model.sector, PILOT_SCALE), PILOT_SCALE)], []))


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
    load = f"One force acts along the flank's normal {place}, evenly across the face."
    if gear.helix_angle:
        load = f"The whole force acts along the normal, evenly on the contact line that crosses mid-face {place}."
    return (
        f"{body}. {extent} has {sector.root_radius - sector.bore_radius:.4g} mm of metal below the root circle. {held} "
        f"{load} The root stress is the largest tension in the tooth space beside the loaded flank."
    )


def case_warnings(gear: GearParameters) -> list[str]:
    low, high = gear.line_ends
    advice = "The back of a helical rim is not rated." if gear.helix_angle else _READ_THE_RIM
    notes = {
        f"A thin rim bends, so root_stress is not enough to size it. {advice}": not gear.has_thick_rim,
        f"The contact line leaves the flank, so the whole force acts on {(high - low) / gear.face_width:.0%} of the "
        "face. In a real mesh other teeth share it: gear-pair solves that.": not gear.line_spans_face,
        "The mate's tip reaches below the involute: the pair interferes, and its real contact ratio is smaller.": (
            gear.pair is not None and gear.pair.interferes
        ),
    }
    return [*gear.cutter_warnings(), *(note for note, applies in notes.items() if applies)]
