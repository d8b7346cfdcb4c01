"""Solves a user's part on one mesh."""

import math
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from fem.body import Body, Elasticity
from fem.contact import Contact, ContactProblem, ContactSolution, ContactSolver, Interface
from fem.errors import SizeLimitError, SlipError, SolveError
from fem.parts.custom.model_setup import Setup, bending_constraints, supported_problem, twist_constraints
from fem.parts.custom.part import Probe
from fem.parts.custom.pieces import Piece
from fem.plasticity import JUST_TOUCHING, LoadPath, Stage
from fem.shaft import Shaft, solve_bending, solve_twisting
from fem.stress import Deformed, von_mises
from meshes.mesh import Floats, GeometryError, Indices

_LOAD_STEPS = 4  # with friction, at scale 1; like the elements, they shrink with the scale
_PLASTIC_STEPS = 8  # likewise
_SLIP_TOLERANCE = 2e-3  # of the load at which a joint slips
_ALL_SLIDING = 0.98  # of the friction that a contact can give
_CARRIES_LOAD = 1e-3  # of all the forces: a support at a point that takes more sinks in without bound


@dataclass(frozen=True, eq=False)
class PartSolution:
    """A user's part solved on one mesh.

    Attributes:
        setup: The model that was solved.
        fields: Each piece's displacements and stresses.
        contact: None if there is no contact pair.
        sinking: By axis, the place of a support with no area that carries load along it.
        unloaded: The part after its loads are taken off again, if a probe asks for that.
    """

    setup: Setup
    fields: dict[Piece, Deformed]
    contact: ContactSolution | None
    sinking: dict[int, Floats]
    unloaded: "PartSolution | None" = None

    def seen_by(self, probe: Probe) -> "PartSolution":
        return self.unloaded if probe.unloaded and self.unloaded else self

    @property
    def contacts(self) -> list[tuple[Interface, Contact]]:
        return list(zip(self.contact.problem.interfaces, self.contact.contacts, strict=True)) if self.contact else []

    def facets_of(self, interface: Interface, piece: Piece) -> Indices:
        """Those on this piece, which may be none."""
        return piece.mesh.boundaries.get(interface.carrier.boundary, np.empty((0, 3), dtype=np.int64))


def solve_part(setup: Setup, scale: float) -> PartSolution:
    problem = supported_problem(setup)
    if problem.interfaces:
        solver = ContactSolver(problem)
        contact = _loaded(solver, problem, scale)
        fields, elastic = contact.bodies, solver.elastic
    else:
        contact, elastic = None, [Elasticity(body, few_loads=True) for body in problem.bodies if _is_loaded(body)]
        fields = [_field(setup, piece, body, elastic) for piece, body in zip(setup.pieces, problem.bodies, strict=True)]
    solved = dict(zip(setup.pieces, fields, strict=True))
    found = PartSolution(setup, solved, contact, _sinking(setup, solved, elastic))
    is_unloaded = any(probe.unloaded for probe in setup.part.probes)
    if not why_not_plastic(found) and (is_unloaded or any(map(_yields, fields))):
        return _beyond_yield(found, problem, scale, is_unloaded)
    if is_unloaded:
        raise GeometryError(f"unloaded: an elastic part keeps nothing, and {why_not_plastic(found)}")
    return found


def why_not_plastic(solved: PartSolution) -> str:
    """Nothing, if the part can be solved beyond yield."""
    part = solved.setup.part
    if not part.may_flow:
        return "plasticity needs a yield_stress, and plane strain or axisymmetry without torque or bending"
    if solved.sinking or any(load.place.point is not None for load in part.loads):
        return "a force or a loaded support at a point would punch through a body that yields; spread it on a boundary"
    return ""


def _yields(field: Deformed) -> bool:
    strength = field.body.by_cell(lambda material: [material.yield_stress])
    return bool((von_mises(field.stress_at_cell_nodes[:, :, 0]) > strength).any())


def _beyond_yield(elastic: PartSolution, problem: ContactProblem, scale: float, is_unloaded: bool) -> PartSolution:
    setup, path, steps = elastic.setup, LoadPath(problem), math.ceil(_PLASTIC_STEPS / scale)

    def as_solved(stage: Stage, of: Setup) -> PartSolution:
        return PartSolution(of, dict(zip(of.pieces, stage.bodies, strict=True)), stage.contact, {})

    loaded = as_solved(path.load(steps), setup)
    if not is_unloaded:
        return loaded
    for share in np.linspace(1, JUST_TOUCHING, steps // 2 + 1)[1:]:
        path.go_to(float(share))
    loadings = {piece: replace(loading, tractions=defaultdict(list)) for piece, loading in setup.loadings.items()}
    return replace(loaded, unloaded=as_solved(path.stages[-1], replace(setup, loadings=loadings)))


def _is_loaded(body: Body) -> bool:
    return body.load is not None and bool(body.load.any())


def _loaded(solver: ContactSolver, problem: ContactProblem, scale: float) -> ContactSolution:
    """Friction remembers the path, so all loads grow together, in steps that widen a Hertzian patch evenly."""
    steps = math.ceil(_LOAD_STEPS / scale) if solver.friction and any(map(_is_loaded, problem.bodies)) else 1
    reached: ContactSolution | None = None
    for step in range(1, steps + 1):
        before, share = copy(solver), (step / steps) ** 2
        try:
            reached = solver.solve(share=share)
        except SolveError as error:
            is_on_friction = steps > 1 and problem.carriages and not isinstance(error, SizeLimitError)
            if is_on_friction and (slipping := _slip_load(before, ((step - 1) / steps) ** 2, share)):
                raise SlipError(slipping) from error
            raise
    return cast(ContactSolution, reached)


def _slip_load(solver: ContactSolver, supports: float, fails: float) -> float | None:
    """The load factor at which the solution ends, by bisection. None unless a whole contact is about to slide there."""
    last = None
    while fails - supports > _SLIP_TOLERANCE * fails > _SLIP_TOLERANCE**3:
        trial, share = copy(solver), (supports + fails) / 2
        try:
            last, solver, supports = trial.solve(share=share), trial, share
        except SolveError:
            fails = share
    if last is None and supports:
        last = solver.solve(share=supports)
    for interface, contact in zip(last.problem.interfaces, last.contacts, strict=True) if last else ():
        grip = interface.friction.coefficient * contact.pressure @ contact.areas if interface.friction else 0
        if grip and np.linalg.norm(contact.shear, axis=0) @ contact.areas > _ALL_SLIDING * grip:
            return (supports + fails) / 2
    return None


def _field(setup: Setup, piece: Piece, body: Body, elastic: Sequence[Elasticity]) -> Deformed:
    part, loading = setup.part, setup.loadings[piece]
    own = [elasticity.under(loading.forces) for elasticity in elastic if elasticity.body is body]
    displacement = own[0] if own else np.zeros(body.mesh.points.shape)
    if not (part.is_twisted or part.is_bent):
        return Deformed(body, displacement)
    twist = solve_twisting(body, twist_constraints(setup, piece), loading.torques) if part.is_twisted else None
    forces = np.outer(loading.bending, [0, 1, 0])
    bending = solve_bending(body, bending_constraints(setup, piece), forces) if part.is_bent else None
    return Shaft(body, displacement, twist, bending)


def _sinking(setup: Setup, fields: dict[Piece, Deformed], elastic: Sequence[Elasticity]) -> dict[int, Floats]:
    total = sum(np.abs(loading.forces).sum() for loading in setup.loadings.values())
    found = {}
    for constraint in (constraint for constraint in setup.constraints if constraint.boundary is None):
        field = fields[constraint.piece]
        for elasticity in (one for one in elastic if one.body is field.body):
            inner = (elasticity.stiffness @ field.displacement.ravel()).reshape(field.displacement.shape)
            reactions = np.abs(inner - setup.loadings[constraint.piece].forces)[constraint.nodes].sum(axis=0)
            for axis in np.flatnonzero(reactions > _CARRIES_LOAD * total):
                if axis in constraint.axes:
                    found[int(axis)] = constraint.piece.mesh.points[constraint.nodes[len(constraint.nodes) // 2]]
    return found
