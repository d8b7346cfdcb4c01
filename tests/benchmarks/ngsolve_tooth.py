"""The root stress of gear-root's model by NGSolve alone: one coarse curved mesh, and rising order.

python ngsolve_tooth.py FACE_WIDTH plane|solid TEETH [TEETH ...]

It prints the stress of each order, for each gear. The tooth is cut by the standard rack, has a module of 4 mm and
carries 5 kN at its tip. Five teeth are held on their cut faces and on a bore below the root.
"""

import json
import sys

import ngsolve as ng
import numpy as np
from netgen import occ

MODULE, FORCE, MODULUS, POISSON = 4.0, 5000.0, 210_000.0, 0.3
ANGLE, DEDENDUM, CUTTER_TIP, RIM, SECTOR = np.radians(20), 1.25, 0.38, 5.0, 5
FILLET_SIZE = 0.2  # modules; with the mesher's settings below, the quickest tried that has the benchmark's accuracy
ORDERS = {2: (3, 4, 5, 6), 3: (2, 3, 4)}


def polar(radius, angle):
    return np.stack([radius * np.sin(angle), radius * np.cos(angle)], axis=-1)


def fillet(teeth, count):
    """The envelope of the rack's tip circle, from the root up."""
    depth = DEDENDUM - CUTTER_TIP
    offset = np.pi / 4 + depth * np.tan(ANGLE) + CUTTER_TIP / np.cos(ANGLE)
    slope = np.arctan(np.sinh(np.linspace(0, np.arcsinh(1 / np.tan(ANGLE)), count)))
    turn = (offset + depth * np.tan(slope)) / (teeth / 2)
    inward = -polar(1, turn + slope)
    return polar(teeth / 2, turn) + (depth / np.cos(slope) + CUTTER_TIP)[:, None] * inward


def flank(teeth, lowest):
    """The involute up to the tip, and the angle of its normal there."""
    base = teeth / 2 * np.cos(ANGLE)
    rolls = np.linspace(*np.sqrt((np.array([lowest, teeth / 2 + 1]) / base) ** 2 - 1), 8)
    angles = np.pi / 2 / teeth + np.tan(ANGLE) - ANGLE - rolls + np.arctan(rolls)
    return polar(base * np.hypot(1, rolls), angles), np.arctan(rolls[-1]) - angles[-1]


def section(teeth):
    """The face; a point on the loaded fillet and on each held edge; the loaded corner, and its share of the force."""
    root = fillet(teeth, 20)
    involute, load_angle = flank(teeth, np.linalg.norm(root[-1]))
    involute[0] = root[-1]
    pitch, last = 2 * np.pi / teeth, SECTOR // 2

    def placed(points, tooth, side=1):
        cos, sin = np.cos(tooth * pitch), np.sin(tooth * pitch)
        return [occ.Pnt(x * side * cos + y * sin, y * cos - x * side * sin, 0) for x, y in points]

    edges = []
    for tooth in range(-last, last + 1):
        up, down = placed(involute, tooth, -1), placed(involute[::-1], tooth)
        edges += [occ.SplineInterpolation(points) for points in (placed(root, tooth, -1), up)]
        edges.append(occ.Segment(up[-1], down[0]))
        edges += [occ.SplineInterpolation(points) for points in (down, placed(root[::-1], tooth))]
        if tooth < last:
            edges.append(occ.Segment(*placed(root[:1], tooth), *placed(root[:1], tooth + 1, -1)))
    right, middle, left = placed(polar(teeth / 2 - DEDENDUM - RIM, pitch * SECTOR / 2 * np.array([1, 0, -1])), 0)
    held = [
        occ.Segment(*placed(root[:1], last), right),
        occ.ArcOfCircle(right, middle, left),
        occ.Segment(left, *placed(root[:1], -last, -1)),
    ]
    on_held = [edge.Value(np.mean(edge.parameter_interval)) for edge in held]
    force = -np.array([np.cos(load_angle), np.sin(load_angle)]) / np.cos(ANGLE)
    return occ.Face(occ.Wire(edges + held)), occ.Pnt(*root[10], 0), on_held, occ.Pnt(*involute[-1], 0), force


def meshed(teeth, half_width):
    """In modules. A solid is one half of the face."""
    shape, on_fillet, on_held, corner, force = section(teeth)
    dimension, midway = 3 if half_width else 2, half_width / 2 * occ.Z
    if half_width:
        shape = shape.Extrude(half_width * occ.Z)
        shape.faces.Min(occ.Z).name = "middle"
    sides, ridges = (shape.faces, shape.edges) if half_width else (shape.edges, shape.vertices)
    root = sides.Nearest(on_fillet + midway)
    root.name, root.maxh = "fillet", FILLET_SIZE
    ridges.Nearest(corner + midway).name = "load"
    for point in on_held:
        sides.Nearest(point + midway).name = "held"
    geometry = occ.OCCGeometry(shape, dim=dimension)
    mesh = geometry.GenerateMesh(maxh=4, curvaturesafety=0.3, segmentsperedge=0.3, grading=0.9, closeedgefac=None)
    return ng.Mesh(mesh), force


def peak(mesh, order, force):
    """The largest principal stress on the loaded fillet."""
    mesh.Curve(order)
    is_solid = mesh.dim == 3
    held = {"dirichletx": "held", "dirichlety": "held"} | ({"dirichletz": "held|middle"} if is_solid else {})
    space = ng.VectorH1(mesh, order=order, **held)
    u, v = space.TnT()
    shear = MODULUS / 2 / (1 + POISSON)

    def stress(field):
        strain = ng.Sym(ng.Grad(field))
        return 2 * shear * (strain + POISSON / (1 - 2 * POISSON) * ng.Trace(strain) * ng.Id(mesh.dim))

    energy = ng.InnerProduct(stress(u), ng.Sym(ng.Grad(v))).Compile() * ng.dx
    stiffness = ng.BilinearForm(energy, symmetric=True, condense=True).Assemble()
    load = ng.LinearForm((force[0] * v[0] + force[1] * v[1]) * ng.dx(mesh.BBoundaries("load"))).Assemble()
    field = ng.GridFunction(space)
    field.vec.data = stiffness.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load.vec
    field.vec.data += stiffness.harmonic_extension * field.vec
    rule = ng.IntegrationRule(ng.TRIG if is_solid else ng.SEGM, 2 * order)
    places = mesh.MapToAllElements(rule, mesh.Boundaries("fillet"))
    tensors = ng.BoundaryFromVolumeCF(stress(field))(places).reshape(-1, mesh.dim, mesh.dim)
    return float(np.linalg.eigvalsh(tensors).max())


def root_stresses(teeth, face_width, is_solid):
    mesh, force = meshed(teeth, face_width / MODULE / 2 if is_solid else 0)
    return [peak(mesh, order, force * FORCE / face_width / MODULE) for order in ORDERS[mesh.dim]]


if __name__ == "__main__":
    face_width, kind, *counts = sys.argv[1:]
    with ng.TaskManager():
        print(json.dumps([root_stresses(int(count), float(face_width), kind == "solid") for count in counts]))
