"""The Manchester contact benchmark A-2.2, beside the half-space program CONTACT, as Markdown.

python tests/benchmarks/manchester.py FOLDER      FOLDER holds MBench_S1002_v3.prw and MBench_UIC60_v3.prr from CONTACT
"""

import sys
import tempfile
from pathlib import Path

import validation
from validation.core.digits import measured, percent
from validation.core.grid import Grid
from validation.report.formats import as_markdown

# From the example output of eve70a/CONTACT, on a grid of 0.2 mm:
# side, shift [mm], roll [rad], contact angle [rad], normal force [N], peak pressure [MPa], area [mm²]
ROWS = [
    ("left", 2, -1.128e-4, 0.0134, 10040, 465.9, 33.2),
    ("left", 7, -6.393e-3, 0.0064, 10010, 666.7, 23.0),
    ("right", 0, 0, 0.0290, 9997, 338.3, 51.64),
    ("right", 0.5, -2.304e-5, 0.0568, 9870, 632.5, 45.88),
    ("right", 1, -5.049e-5, 0.0696, 9827, 741.3, 24.24),
    ("right", 2, -1.128e-4, 0.0806, 9799, 744.8, 20.2),
    ("right", 4, -2.557e-4, 0.1078, 9745, 664.4, 22.44),
    ("right", 4.5, -2.977e-4, 0.1185, 9726, 625.5, 24.08),
    ("right", 5.5, -4.777e-4, 0.3363, 9629, 1486, 10.32),
    ("right", 7, -6.393e-3, 1.0634, 14030, 2622, 8.96),
    ("right", 10, -1.126e-2, 0.7992, 11440, 2643, 7.08),
]


def main(folder):
    parameters = {"wheel_radius": 460, "youngs_modulus": 209_920, "poisson_ratio": 0.28}
    parameters |= {
        "wheel_profile": str(folder / "MBench_S1002_v3.prw"),
        "rail_profile": str(folder / "MBench_UIC60_v3.prr"),
    }
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "rows.csv")
        lines = [f"{side},{shift},{roll},{force}" for side, shift, roll, _, force, _, _ in ROWS]
        table.write_text("\n".join(["side,lateral_shift,roll [rad],force", *lines]))
        found = validation.run_sweep(
            {"study": "wheel-rail-profiles", "accuracy": 0.005, "idealisations": False, "parameters": parameters},
            table=table,
        )
    if found.failures:
        raise SystemExit(found.failures)
    rows = []
    for (side, shift, _, angle, _, *theirs), result in zip(ROWS, found.results, strict=True):
        rows.append([side, f"{shift:g}", f"{57.296 * angle:.1f}"])
        for ours, their in zip((result.fem["peak_pressure"], result.fem["contact_area"]), theirs, strict=True):
            rows[-1] += [measured(ours), f"{their:g}", percent(ours.value / their - 1, ours)]
    columns = [
        "Side",
        "Shift [mm]",
        "Angle [deg]",
        "Peak pressure [MPa]",
        "CONTACT",
        "Difference [%]",
        "Area [mm²]",
        "CONTACT",
        "Difference [%]",
    ]
    note = (
        "Written by tests/benchmarks/manchester.py. Differences are ours from CONTACT's; angles above 10° are "
        "on the flange or its root."
    )
    print(as_markdown(Grid(columns, rows, "Manchester contact benchmark A-2.2", note), 1))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
