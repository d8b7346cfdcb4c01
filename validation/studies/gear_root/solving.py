"""Solves a case's model on a mesh. It loads after the meshes have been asked for, while gmsh works on them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from fem.body import Body, Elasticity
from fem.contact import ContactProblem
from fem.extruded import ExtrudedDeformed, ExtrudedElasticity, layered_body
from fem.loads import strip_load
from fem.material import State
from fem.parts.gear import GearSolution, gear_on_mesh, layer_heights, solid_gear
from fem.parts.rim import Positions, Rim
from fem.parts.spokes import Spokes
from fem.stress import Deformed
from meshes.mesh import Floats, Mesh
from meshes.parts.gear import GearSector, mesh_gear
from validation.core.study import Level, Preview
from validation.studies.gear_root.model import PILOT_SCALE, Variant, gear_sector
from validation.studies.gear_root.parameters import GearParameters


def _force(gear: GearParameters, friction: float) -> Floats:
    """For each unit of face width."""
    angle = gear.load.angle
    inward, toward_tip = -np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    return gear.line_load * (inward + friction * toward_tip)


def _section(gear: GearParameters, sector: GearSector, mesh: Mesh, force: Floats) -> Body:
    state: State = "plane_stress" if gear.plane == "stress" else "plane_strain"
    return gear_on_mesh(sector, gear.material, state, force, gear.rim_thickness is None, mesh)


def solver_on_meshes(
    gear: GearParameters, variant: Variant, sector: GearSector, meshed: Callable[[float], Mesh]
) -> Callable[[Mesh, float], Level]:
    force = _force(gear, variant.friction)
    spokes = Spokes(gear.spokes, gear.spoke_width or 0, variant.rigid_spokes or gear.internal) if gear.spokes else None

    def section(mesh: Mesh) -> Body:
        body = _section(gear, sector, mesh, force)
        if not variant.half_width:
            return body
        return replace(body, load=strip_load(body.mesh, "teeth", sector.load_point(), variant.half_width, force))

    @cache
    def worst_positions() -> Positions:
        return Rim(sector, section(meshed(PILOT_SCALE)), force, spokes).worst_positions()

    def of_solid_gear(mesh: Mesh, scale: float) -> Level:
        body = section(mesh)
        (tooth,) = _solved(gear, sector, body, [body.load], scale)
        return _level(gear, tooth, scale, {}, tooth.largest_von_mises())

    def of_rim(mesh: Mesh, scale: float) -> Level:
        worst, rim = worst_positions(), Rim(sector, section(mesh), force, spokes)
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


def unsolved(gear: GearParameters) -> Preview:
    """A ring's spokes are left out: where they lie is found by solving."""
    sector = gear_sector(gear)
    body = _section(gear, sector, mesh_gear(sector, PILOT_SCALE), _force(gear, 0))
    if gear.plane == "solid":
        body = layered_body(body, body.load, layer_heights(sector, gear.face_width, PILOT_SCALE))[0]
    return Preview(ContactProblem([body], []))
