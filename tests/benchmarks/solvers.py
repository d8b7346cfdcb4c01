"""The solvers by themselves, each in a process of its own, without the start of the command."""

import sys

from case_files import plain_case
from measuring import measure, table

PRELUDE = """
import json, sys, time, timeit
from fem.body import solve
from fem.contact import solve_contact
from validation.loading import load_case
case = load_case(sys.argv[1])
solver, scales = case.study.solver(case.parameters), case.study.scales(case.parameters)
"""

# Assembly, factors and contact on a finished mesh
SOLVE_ALONE = """
level = solver(scales[int(sys.argv[2]) - 1])
start = time.perf_counter()
solve_contact(level.contact.problem) if level.contact else solve(level.bodies[0].body)
seconds = time.perf_counter() - start
print(json.dumps([sum(d.body.unknowns for d in level.bodies), seconds]))
"""

# One level, from its mesh to its quantities. The coarsest has loaded the libraries, and solved any pilots.
ONE_LEVEL = """
solver(scales[0])
start = time.perf_counter()
level = solver(float(sys.argv[2]))
print(json.dumps([level.unknowns or sum(d.body.unknowns for d in level.bodies), time.perf_counter() - start]))
"""

# The stiffness matrix of the first body, both ways
ASSEMBLY = """
from fem.assembly import batched_stiffness, stiffness_by_form
body = solver(float(sys.argv[2])).bodies[0].body
ways = lambda: stiffness_by_form(body.mesh, "solid", body.lame), lambda: batched_stiffness(body.mesh, body.lame)
print(json.dumps([len(body.mesh.cells), *(min(timeit.repeat(way, number=1, repeat=2)) for way in ways)]))
"""

GROWTH = {  # by solver: a case, and two scales whose unknowns differ about tenfold
    "Plane body": ("gear-root/z025-plane", 0.3, 0.09),
    "Solid tooth": ("gear-root/z025", 0.6, 0.2),
    "Gear pair, a whole cycle": ("gear-pair/z20-40", 1.4, 0.35),
    "Bent shaft": ("part/shoulder-bending", 0.5, 0.15),
    "Coated contact": ("curved-contact/stiff-coating", 0.9, 0.27),
    "Contact beyond yield": ("curved-contact/flattened-sphere", 1.6, 0.33),
    "Contact in space": ("wheel-rail-point/paper", 1.25, 0.48),
}


def _python(program, case, argument, folder):
    return measure([sys.executable, "-c", PRELUDE + program, case, argument], folder)


def solve_alone(case, level, folder):
    """Unknowns and seconds."""
    return _python(SOLVE_ALONE, case, level, folder).json


def growth(folder):
    rows = []
    for solver, (name, *scales) in GROWTH.items():
        small, large = (_python(ONE_LEVEL, plain_case(name, folder), scale, folder) for scale in scales)
        (few, short), (many, long) = small.json, large.json
        memory = f"{small.megabytes:.0f} → {large.megabytes:.0f}"
        rows.append([solver, name, f"{few:,} → {many:,}", f"{short:.2f} → {long:.2f}", memory])
    columns = ["Solver", "Case", "Unknowns", "Time [s]", "Memory [MB]"]
    return table("One mesh only: growth to about ten times the unknowns", columns, rows)


def assembly(folder):
    cells, by_form, batched = _python(ASSEMBLY, plain_case("wheel-rail-point/paper", folder), 0.7, folder).json
    row = [f"{cells:,}", f"{by_form:.2f}", f"{batched:.2f}", f"{by_form / batched:.0f}"]
    return table("Assembly only: a solid", ["Cells", "Form [s]", "Batched kernel [s]", "Ratio"], [row])
