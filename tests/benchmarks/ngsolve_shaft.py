"""The stepped shaft in tension by NGSolve alone: one coarse curved mesh, and the orders 2 to 4.

It prints the fillet's largest principal stress at each order, for a nominal stress of 100 MPa. The shaft is revolved
here, since Netgen cannot mesh the seam of the STEP file. The mesh sizes were chosen by hand, knowing the answer.
"""

import json

import ngsolve as ng
import numpy as np
from netgen import occ

MODULUS, POISSON = 210_000.0, 0.3
SMALL, LARGE, FILLET, BELOW, ABOVE = 10.0, 15.0, 2.0, -60.0, 120.0  # radii, and the heights of the two ends
ORDERS = 2, 3, 4
SAMPLES_ON_AN_EDGE = 5


def shaft():
    def at(radius, height):
        return occ.Pnt(radius, 0, height)

    path = [
        (SMALL + FILLET, FILLET),
        (LARGE, FILLET),
        (LARGE, ABOVE),
        (0, ABOVE),
        (0, BELOW),
        (SMALL, BELOW),
        (SMALL, 0),
    ]
    points, slant = [at(*point) for point in path], FILLET / np.sqrt(2)
    lines = [occ.Segment(points[n - 1], points[n]) for n in range(1, len(points))]
    fillet = occ.ArcOfCircle(points[-1], at(SMALL + FILLET - slant, slant), points[0])
    solid = occ.Face(occ.Wire([*lines, fillet])).Revolve(occ.Axis((0, 0, 0), occ.Z), 360)
    solid.faces.name = "free"
    solid.faces.Min(occ.Z).name, solid.faces.Max(occ.Z).name = "held", "pulled"
    for face in solid.faces:
        if 0.05 < face.center[2] / FILLET < 0.95:
            face.name, face.maxh = "fillet", 0.75 * FILLET
    return ng.Mesh(occ.OCCGeometry(solid).GenerateMesh(maxh=2 * SMALL, curvaturesafety=1.5, grading=0.6))


def stress(displacement):
    strain = ng.Sym(ng.Grad(displacement))
    return MODULUS / (1 + POISSON) * (strain + POISSON / (1 - 2 * POISSON) * ng.Trace(strain) * ng.Id(3))


def peak(mesh, order):
    mesh.Curve(order)
    space = ng.VectorH1(mesh, order=order, dirichlet="held")
    trial, test = space.TnT()
    energy = ng.InnerProduct(stress(trial), ng.Sym(ng.Grad(test))) * ng.dx
    stiffness = ng.BilinearForm(energy, symmetric=True, condense=True).Assemble()
    load = ng.LinearForm(100 * (SMALL / LARGE) ** 2 * test[2] * ng.ds("pulled")).Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = stiffness.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load.vec
    solution.vec.data += stiffness.harmonic_extension * solution.vec
    steps = np.linspace(0, 1, SAMPLES_ON_AN_EDGE + 1)
    local = [(a, b) for a in steps for b in steps if a + b < 1.001]
    points = mesh.MapToAllElements(ng.IntegrationRule(local, [0] * len(local)), mesh.Boundaries("fillet"))
    return float(np.linalg.eigvalsh(ng.BoundaryFromVolumeCF(stress(solution))(points).reshape(-1, 3, 3)).max())


if __name__ == "__main__":
    ng.ngsglobals.msg_level = 0
    with ng.TaskManager():
        meshed = shaft()
        print(json.dumps([peak(meshed, order) for order in ORDERS]))
