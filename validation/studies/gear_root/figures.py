"""The pictures of a solved case."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from analytic.gear import broken_sections
from validation.core.figures import Chart, Scene, Series, body_surface, larger_principal
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.gear_root.model import gear_sector, toward_acute_end
from validation.studies.gear_root.parameters import GearParameters

if TYPE_CHECKING:
    from fem.body import Body
    from fem.parts.gear import GearSolution

_LABEL = "principal stress of larger size [MPa]"


def make_figures(gear: GearParameters, level: Level) -> list[Chart | Scene]:
    solution: GearSolution = level.solution
    if gear.helix_angle:
        return [_helical_scene(gear, level), _along_the_helix(gear, solution)]
    tooth, module, peak = gear.tooth, gear.module, solution.peak
    parameters = tooth.fillet_parameters(len(solution.sector.fillet))
    is_cut = broken_sections.has_section(gear.load, parameters)
    along = solution.distance_along_root(solution.sector.fillet[is_cut] - solution.sector.origin)
    local = [gear.unit_stress * broken_sections.broken_section(gear.load, w).stress for w in parameters[is_cut]]
    distance, stress = solution.root_stress
    section = broken_sections.critical_section(gear.load)
    depths = np.linspace(0.02, 0.8 * min(section.length, gear.rim), 25)
    return [
        Chart(
            "fillet",
            "Stress along the root, from the middle of the tooth space up to the loaded flank.",
            "distance along the root [mm]",
            "stress along the surface [MPa]",
            [
                Series("FE", distance[distance > 0], stress[distance > 0]),
                Series("broken sections", along, local, "dashed"),
            ],
        ),
        Chart(
            "depth",
            "Stress parallel to the surface below the peak. The paper's curve is its bending term alone.",
            "depth below the fillet [mm]",
            "stress [MPa]",
            [
                Series(
                    "FE", np.r_[0, depths * module], np.r_[peak.stress, solution.stress_below_peak(depths * module)]
                ),
                Series(
                    "broken sections",
                    np.r_[0, depths * module],
                    [gear.unit_stress * section.stress_below(depth) for depth in (0, *depths)],
                    "dashed",
                ),
            ],
        ),
        *_scenes(gear, level),
        *([_across_the_face(gear, solution)] if gear.plane == "solid" else []),
    ]


def _scenes(gear: GearParameters, level: Level) -> list[Scene]:
    solution: GearSolution = level.solution
    (deformed,), peak, module = level.bodies, solution.peak, gear.module
    is_solid, limits = gear.plane == "solid", (-peak.stress, peak.stress)
    values = larger_principal(deformed.nodal_stress()[:, : 2 + is_solid, : 2 + is_solid])
    section = [body_surface(deformed, values, ["middle"] if is_solid else ())]
    where = ", in the middle of the face" if is_solid else ""
    scenes = [
        Scene(
            "tooth",
            f"The tooth, loaded on its right flank{where}.",
            _LABEL,
            section,
            [0, module / 2, 0],
            7 * module,
            limits,
        ),
        Scene(
            "root",
            f"The loaded fillet on the finest mesh{where}.",
            _LABEL,
            section,
            [*peak.point, 0],
            2 * module,
            limits,
        ),
    ]
    if is_solid:
        faces = [name for name in deformed.body.mesh.boundaries if name != "middle"]
        whole = [body_surface(deformed, values, faces).mirrored(2)]
        caption = "The solid tooth, looking into the root below its loaded flank."
        width = 0.9 * gear.face_width + 5 * module
        scenes.append(
            Scene("solid", caption, _LABEL, whole, [*peak.point, 0], width, limits, (0.55, 0.8, 0.3), edges=False)
        )
    if gear.spokes:
        size = max(gear.tip_size, 2 * abs(solution.sector.bore_radius))
        holders = f"{gear.spokes} {'bolts' if gear.internal else 'spokes'}"
        caption = f"The ring. Its {holders}, not drawn, lie where they raise the root stress most."
        centre = [*-solution.sector.origin, 0]
        scenes.append(Scene("ring", caption, _LABEL, section, centre, 1.4 * size, limits, edges=False))
    return scenes


def _across_the_face(gear: GearParameters, solution: "GearSolution") -> Chart:
    heights, stresses = solution.peaks_across_face()
    in_plane = solution.in_the_plane().peak.stress
    peak, half = solution.peak, gear.face_width / 2
    series = [
        Series("solid", np.r_[-heights[::-1], heights], np.r_[stresses[::-1], stresses]),
        Series("plane strain", [-half, half], [in_plane] * 2, "dashed"),
        Series("peak", [-peak.height, peak.height], [peak.stress] * 2, "points", 0),
    ]
    caption = "The largest tension in the root, across the face."
    return Chart("face", caption, "distance from the middle of the face [mm]", "stress [MPa]", series)


def _helical_scene(gear: GearParameters, level: Level) -> Scene:
    (deformed,), peak = level.bodies, level.solution.peak
    surface = body_surface(deformed, larger_principal(deformed.nodal_stress()), list(deformed.body.mesh.boundaries))
    caption = "The helical tooth, looking into the root below its loaded flank. The contact line is off the scale."
    width, limits = 0.9 * gear.face_width + 5 * gear.module, (-peak.stress, peak.stress)
    return Scene("solid", caption, _LABEL, [surface], [*peak.point, 0], width, limits, (0.65, 0.7, 0.3), edges=False)


def _along_the_helix(gear: GearParameters, solution: "GearSolution") -> Chart:
    (heights, stresses), peak, sign = solution.peaks_across_face(), solution.peak, toward_acute_end(gear)
    series = [
        Series("solid", sign * heights, stresses),
        Series("peak", [sign * peak.height], [peak.stress], "points", 0),
    ]
    caption = "The largest tension in the root, across the face. The contact line climbs toward the acute end."
    return Chart("face", caption, "distance from mid-face, toward the acute end [mm]", "stress [MPa]", series)


def dimensions(gear: GearParameters, _: Sequence["Body"]) -> list[Dimension]:
    sector = gear_sector(gear)
    height, metal = gear.tooth.height * gear.module, sector.root_radius - sector.bore_radius
    pitch, root = np.pi * gear.module, [0.0, 0.0]
    lines = [
        ("height", root, [0, height]),
        ("rim" if gear.rim_thickness else "metal", root, [0, -metal]),
        ("pitch", [-pitch, 1.25 * height], [0, 1.25 * height]),
    ]
    if gear.plane != "solid":
        return [Dimension(*line) for line in lines]
    label, low = ("face", -gear.face_width / 2) if gear.helix_angle else ("half the face", 0.0)
    across = Dimension(label, [0, 1.25 * height, low], [0, 1.25 * height, gear.face_width / 2])
    return [*(Dimension(label, [*start, 0], [*end, 0]) for label, start, end in lines), across]
