"""The pictures of a solved case."""

import numpy as np

from analytic.gear import broken_sections
from fem.parts.gear import GearSolution
from validation.core.figures import Chart, Scene, Series, body_surface
from validation.core.study import Level
from validation.studies.gear_root.parameters import GearParameters


def make_figures(gear: GearParameters, level: Level) -> list[Chart | Scene]:
    solution: GearSolution = level.solution
    tooth, module, peak = gear.tooth, gear.module, solution.peak
    parameters = tooth.fillet_parameters(50)
    along = solution.distance_along_root(solution.sector.fillet - solution.sector.origin)
    local = [gear.unit_stress * broken_sections.broken_section(gear.load, w).stress for w in parameters]
    distance, stress = solution.root_stress
    section = broken_sections.critical_section(gear.load)
    depths = np.linspace(0.02, 0.8 * min(section.length, gear.rim), 25)
    principal = np.linalg.eigvalsh(solution.deformed.nodal_stress()[:, :2, :2])
    surface = body_surface(solution.deformed, np.where(principal.sum(axis=1) > 0, principal[:, 1], principal[:, 0]))
    label, limits = "principal stress of larger size [MPa]", (-peak.stress, peak.stress)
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
        Scene("root", "The loaded fillet on the finest mesh.", label, [surface], [*peak.point, 0], 2 * module, limits),
        Scene(
            "tooth",
            "The loaded tooth; the force acts on its right flank.",
            label,
            [surface],
            [0, 0.5 * module, 0],
            7 * module,
            limits,
        ),
    ]
