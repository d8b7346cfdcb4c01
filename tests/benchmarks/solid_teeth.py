"""Solid teeth beside another program's, and inside the model ranges of plane runs. Prints Markdown; exits 1 if short.

python tests/benchmarks/solid_teeth.py > reports/solid-teeth.md
"""

import sys

import verifem
from _verifem_workers.batch import run_all
from _verifem_workers.host import default_jobs
from validation.core.grid import Grid
from validation.error_bars.random_cases import draw_case
from validation.report.formats import as_markdown

NGSOLVE = {2: 4.18, 4: 4.278, 6: 4.265, 10: 4.14, 20: 4.10}  # by width in modules: σ b m / F_t, tetrahedra of order 6
GEARS = 30


def root_stress(parameters):
    case = {"study": "gear-root", "idealisations": "plane" not in parameters, "parameters": parameters}
    return verifem.run(case).fem["root_stress"]


def solved(cases):
    outcomes = {id(case): found for case, found in run_all(root_stress, cases, default_jobs())}
    return [outcomes[id(case)] for case in cases]


def main():
    teeth = [{"teeth": 25, "module": 1, "face_width": b, "tangential_force": b, "plane": "solid"} for b in NGSOLVE]
    gears = [draw_case(("gear in the plane", 0, number)).settings.parameters for number in range(GEARS)]
    found = solved([*teeth, *gears, *({**gear, "plane": "solid"} for gear in gears)])
    known, planes, solids = found[: len(teeth)], found[len(teeth) : -GEARS], found[-GEARS:]
    gaps = [ours.value / theirs - 1 for ours, theirs in zip(known, NGSOLVE.values(), strict=True)]
    rows = [
        [str(width), f"{ours.value:.3f} ± {ours.uncertainty:.3f}", f"{theirs:g}", f"{100 * gap:+.2f}"]
        for (width, theirs), ours, gap in zip(NGSOLVE.items(), known, gaps, strict=True)
    ]
    pairs = list(zip(planes, solids, strict=True))
    inside = sum(plane.model_range[0] <= solid.value <= plane.model_range[1] for plane, solid in pairs)
    above = [solid.value / plane.value - 1 for plane, solid in pairs]
    beyond = [plane.model_range[1] / solid.value - 1 for plane, solid in pairs]
    spans = [f"{100 * min(shares):+.2f} to {100 * max(shares):+.2f}" for shares in (above, beyond)]
    print("# Solid teeth\n\nWritten by `python tests/benchmarks/solid_teeth.py`.\n")
    columns = ["Face width [modules]", "verifem", "NGSolve", "Difference [%]"]
    note = "The NGSolve values are from a separately written model in tetrahedra of order 6, and are not published."
    print(as_markdown(Grid(columns, rows, "σ b m / F_t of 25 teeth, loaded at the tip", note)))
    columns = ["Gears", "Solid value within the range", "Solid above plane [%]", "End of the range above solid [%]"]
    print(as_markdown(Grid(columns, [[str(GEARS), str(inside), *spans]], "Random gears, 2 to 30 modules wide")), end="")
    return inside < GEARS or max(beyond) > 0.02 or max(map(abs, gaps)) > 0.005


if __name__ == "__main__":
    sys.exit(main())
