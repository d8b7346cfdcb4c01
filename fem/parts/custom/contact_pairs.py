"""Contact pairs between a user's bodies: their slave and master surfaces, and bodies that only contact supports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import nnls

from fem.body import Body
from fem.contact import ContactProblem, Face, Interface, RigidBodyMotion
from fem.contact.curves import Track, faced_track, interface_on, tracks_along
from fem.parts.custom.part import ContactPair, Part
from fem.parts.custom.pieces import Piece, boundaries_of
from fem.parts.custom.place import Place
from fem.rigid_body_modes import auxiliary_supports, in_words, rigid_motions, separate_parts, unresisted
from meshes.curve import chord_lengths
from meshes.custom.shapes import Section
from meshes.custom.sides import Side, turn_between
from meshes.mesh import Floats, GeometryError

# Crowded toward the ends of each piece, where the curvature jumps and a spline through them would ring
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 160))) / 2
_SMOOTH = np.radians(1)
_UNBALANCED = 1e-3  # of the loads


def interfaces_of(part: Part, pair: ContactPair, pieces: Sequence[Piece]) -> list[Interface]:
    """The shorter surface is the slave. Their facets are added to the pieces' meshes as boundaries."""
    sides = [(place, _tracks(part, place)) for place in (pair.first, pair.second)]
    (near, own), (far, tracks) = sorted(sides, key=lambda side: sum(t.end - t.start for t in side[1]))
    carrier, opposite = (boundaries_of(place, pieces)[0][0] for place in (near, far))
    facets, across = carrier.facets(carrier.numbers(near)), opposite.facets(opposite.numbers(far))
    normals = np.vstack([carrier.faces[number].normals for number in carrier.numbers(near)])
    faced = faced_track(carrier.mesh.points[facets[:, 2]], normals, tracks)
    if faced.max() < 0:
        raise GeometryError(f"{pair.first.label}: the two boundaries do not face each other")
    interfaces = []
    for number in np.unique(faced[faced >= 0]):
        name, track = f"{pair.first.label} {number + 1}", tracks[number]
        carrier.add_boundary(name, facets[faced == number])
        opposite.add_boundary(name, across[track.carries(opposite.mesh.points[across])])
        interfaces.append(interface_on(Face(carrier.name, name), own, Face(opposite.name, name), track, pair.friction))
    return interfaces


def _tracks(part: Part, place: Place) -> list[Track]:
    return [
        track for loop in _chosen_sides(part, place) for chain in _smooth_chains(loop) for track in tracks_along(*chain)
    ]


def _chosen_sides(part: Part, place: Place) -> Iterator[list[Side]]:
    """Those of each loop, in order, with the metal on their right."""
    for member in part.members:
        assert isinstance(member.shape, Section)  # contact between solids is refused when the case is read
        region, numbers = member.shape.region, iter(member.numbers)
        for index, loop in enumerate(region.loops):
            chosen = [side for side, number in zip(loop, numbers, strict=False) if number in place.boundaries]
            if chosen:
                yield chosen if region.has_metal_on_the_right(index) else [side.reversed() for side in chosen[::-1]]


def _smooth_chains(sides: Sequence[Side]) -> list[tuple[Floats, bool]]:
    """The points of each run of sides with no corner, and whether it closes on itself."""
    lines = [side.sampled(_SHARES) for side in sides]

    def goes_on(before: Floats, after: Floats) -> bool:
        meets = np.linalg.norm(before[-1] - after[0]) < 1e-6 * chord_lengths(after)[-1]
        return bool(meets and abs(turn_between(before[-1] - before[-2], after[1] - after[0])) < _SMOOTH)

    starts = [number for number in range(len(lines)) if not goes_on(lines[number - 1], lines[number])]
    runs = zip(starts, [*starts[1:], starts[0] + len(lines)], strict=True) if starts else [(0, len(lines))]
    twice = lines * 2
    return [(np.vstack([twice[a][0], *(line[1:] for line in twice[a:b])]), not starts) for a, b in runs]


def with_floating_bodies(problem: ContactProblem, size: float) -> ContactProblem:
    """Each motion that a body's supports leave free becomes a rigid-body motion.

    Raises GeometryError if no contact stops it.
    """
    bodies, carriages = [], []
    for body in problem.bodies:
        if len(separate_parts(body.mesh)) > 1:
            raise GeometryError(
                f"the bodies {body.name} all but touch; make their edges coincide, or add a [[contact]]"
            )
        found = _free_motions(problem, body, size)
        pins = auxiliary_supports(np.array([c.motion(body.mesh.points) for c in found])) if found else []
        bodies.append(replace(body, supports=[*body.supports, *pins]))
        carriages += found
    floating = ContactProblem(bodies, problem.interfaces, carriages)
    if carriages:
        _require_held(floating, size)
    return floating


def _motion(body: Body, combination: Floats, size: float) -> RigidBodyMotion:
    """From a combination of `rigid_motions` about the body's middle."""
    if body.state == "axisymmetric":
        carriage = RigidBodyMotion(body.name, (0.0, float(combination[0])), 0.0, floats=True)
    else:
        turn = combination[2] / size
        direction = combination[:2] - turn * body.mesh.points.mean(axis=0)[::-1] * [-1, 1]
        carriage = RigidBodyMotion(body.name, tuple(direction), 0.0, turn=turn, floats=True)
    work = 0.0 if body.load is None else np.sum(carriage.motion(body.mesh.points) * body.load)
    return replace(carriage, force=float(work))


def _free_motions(problem: ContactProblem, body: Body, size: float) -> list[RigidBodyMotion]:
    """Those that open the contact are kept apart from those that only slide along it."""
    points = body.mesh.points
    motions = rigid_motions(points, body.state, points.mean(axis=0), size)
    free = unresisted(motions[:, ~body.free.reshape(points.shape)])
    if len(free) > 1:
        opening = _pushes(problem, [_motion(body, combination, size) for combination in free])[0]
        free = np.linalg.eigh(opening @ opening.T)[1].T @ free
    return [_motion(body, combination, size) for combination in free]


def _pushes(problem: ContactProblem, carriages: Sequence[RigidBodyMotion]) -> tuple[Floats, Floats, Floats]:
    """(motion, contact node): the force along each of a unit of pressure, and of shear; and the nodes' friction."""
    normal, tangent, friction = [], [], []
    for interface in problem.interfaces:
        carrier = problem.body(interface.carrier.body)
        assert carrier is not None  # a slave surface is never rigid
        points = carrier.mesh.points[carrier.mesh.nodes(interface.carrier.boundary)]
        signs = [(c.body == interface.opposite.body) - (c.body == carrier.name) for c in carriages]
        moves = np.array([sign * carriage.motion(points) for sign, carriage in zip(signs, carriages, strict=True)])
        normals = interface.normal(points)
        normal.append((moves * normals).sum(axis=2))
        tangent.append((moves * normals[:, ::-1] * [1, -1]).sum(axis=2))
        friction.append(np.full(len(points), interface.friction.coefficient if interface.friction else 0))
    return np.hstack(normal), np.hstack(tangent), np.concatenate(friction)


def _require_held(problem: ContactProblem, size: float) -> None:
    carriages = problem.carriages
    normal, tangent, friction = _pushes(problem, carriages)
    free = unresisted(np.hstack([normal, tangent[:, friction > 0]]))
    if len(free):
        body = next(body for body in problem.bodies if body.name == carriages[np.abs(free[0]).argmax()].body)
        centre = body.mesh.points.mean(axis=0)
        own = [[*c.motion(centre[None])[0], c.turn * size] if c.body == body.name else [0, 0, 0] for c in carriages]
        _, strengths, motions = np.linalg.svd(free @ np.array(own), full_matrices=False)
        how = in_words(motions[strengths > _UNBALANCED], body.state, centre, size)
        raise GeometryError(f"the body {body.name!r} is free to {how}, which no contact resists; add a [[support]]")
    forces = np.array([carriage.force for carriage in carriages])
    shares, left = nnls(np.hstack([normal + friction * tangent, normal - friction * tangent]), -forces)
    if left > _UNBALANCED * np.linalg.norm(forces):
        name = carriages[np.abs(np.hstack([normal, normal]) @ shares + forces).argmax()].body
        raise GeometryError(
            f"the body {name!r} is free to move: its loads pull it off the contact, tip it over or make it slide; "
            "check their signs, or add a [[support]]"
        )
