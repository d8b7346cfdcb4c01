"""The FE model of a case, and what to beware of in it."""

import math
from typing import Literal

import numpy as np

from fem.parts.gear import GearSolution, gear_body
from meshes.parts.gear import GearSector
from validation.core.study import Level, Solver
from validation.studies.gear_root.parameters import SOLID_RIM, STANDARD_TOOL_RADIUS, GearParameters


def _sector(gear: GearParameters) -> GearSector:
    tooth, module = gear.tooth, gear.module
    fillet = tooth.fillet(tooth.fillet_parameters(50))
    ends = [tooth.form_radius, *([] if gear.at_tip else [gear.load_radius]), tooth.tip_radius]
    flanks = tuple(module * tooth.flank(ends[i], ends[i + 1], 16) for i in range(len(ends) - 1))
    solid_bore = max(tooth.root_radius - SOLID_RIM, 0.3 * tooth.root_radius)
    bore = solid_bore if gear.rim_thickness is None else tooth.root_radius - gear.rim
    teeth = min(gear.sector_teeth, gear.teeth - 1 - gear.teeth % 2)
    return GearSector(gear.teeth, module * np.column_stack([fillet.x, fillet.y]), flanks, module * bore, teeth)


def make_solver(gear: GearParameters) -> Solver:
    sector, angle = _sector(gear), gear.load.angle
    force = (
        -gear.unit_stress * gear.module / math.cos(gear.tooth.pressure_angle) * np.array([np.cos(angle), np.sin(angle)])
    )
    state: Literal["plane_strain", "plane_stress"] = "plane_strain" if gear.plane == "strain" else "plane_stress"

    def solve(scale: float) -> Level:
        solution = GearSolution(
            sector, gear_body(sector, gear.material, state, force, gear.rim_thickness is None, scale)
        )
        peak = solution.peak
        values = {
            "root_stress": peak.stress,
            "peak_diameter": 2 * float(np.linalg.norm(peak.point + sector.origin)),
            "peak_tangent_angle": math.degrees(math.atan2(-peak.inward[1], -peak.inward[0])),
            "back_root_compression": solution.back_compression(),
        }
        if gear.depth is not None:
            values["subsurface_stress"] = solution.stress_below_peak(np.array([gear.depth]))[0]
        return Level(values, [solution.deformed], solution)

    return solve


def describe_model(gear: GearParameters) -> str:
    sector = _sector(gear)
    rim = f"{sector.root_radius - sector.bore_radius:.4g} mm of metal below the root circle"
    held = (
        "The bore and the two cut faces are fixed. A larger sector or another bore moves the root stress by a few "
        "tenths of a percent, which the uncertainty does not include."
        if gear.rim_thickness is None
        else "The two cut faces are fixed, as by spokes, and the bore is free. The stress in a thin rim depends on "
        "this span: set sector_teeth to match the real wheel."
    )
    return (
        f"Plane {gear.plane}; a sector of {sector.sector_teeth} teeth with {rim}; curved six-node triangles graded to "
        f"the fillet. One force acts along the flank's normal on the diameter {2 * gear.load_radius * gear.module:.6g} "
        f"mm. {held} The root stress is the largest tension along the tooth space beside the loaded flank."
    )


def case_warnings(gear: GearParameters) -> list[str]:
    notes = {
        "The tooth is undercut.": gear.tooth.undercut,
        "A thin rim bends. That can lower the tension at the loaded fillet while the compression behind the tooth, and "
        "so the stress range, rises steeply: read back_root_compression before calling a rim factor too large.": (
            gear.rim < 1.2 * gear.tooth.height
        ),
        "The mate's tip reaches below the involute: the pair interferes, and its real contact ratio is smaller.": (
            gear.pair is not None and gear.pair.interferes
        ),
        f"The default tool_tip_radius of 0.38 does not fit this cutter; {gear.tool_tip_radius:.4f} is used.": (
            "tool_tip_radius" not in gear.model_fields_set and gear.tool_tip_radius != STANDARD_TOOL_RADIUS
        ),
    }
    return [note for note, applies in notes.items() if applies]
