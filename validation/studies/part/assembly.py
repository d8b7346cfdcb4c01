"""From the tables and the parameters to the part that is solved."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from fem.material import ALMOST_HALF, Material
from fem.parts.custom.loads.base import AppliedLoad, Field, LoadEntry
from fem.parts.custom.measures import MEASURES
from fem.parts.custom.part import BoundaryCondition, ContactPair, Member, Part, Probe
from meshes.custom.assembly import extent_of
from meshes.custom.shapes import Section
from meshes.mesh import Floats, place_in_words
from validation.core.errors import InputError, about
from validation.core.parameters import RIGID
from validation.studies.part.boundary_selection import Catalogue
from validation.studies.part.shapes import Given, Shaped, positive, shape_of, vector
from validation.studies.part.tables import (
    AlternativeTable,
    BodyTable,
    LoadTable,
    PartTables,
    QuantityTable,
    SupportTable,
)
from validation.studies.part.values import COORDINATES, Value

_STEEL = {"youngs_modulus": 210_000.0, "poisson_ratio": 0.3, "yield_stress": None, "tangent_modulus": None}
_SAME_EDGE = 2e-4  # of a body's size: what two polylines of one curve may differ by
_LEAST_BOND = 10  # times that: bodies that share less only meet at a point


@dataclass(frozen=True, eq=False)
class Assembly:
    """One case of a part. Raises InputError, naming the table, as soon as something at fault is asked for."""

    tables: PartTables
    files: Mapping[str, bytes]
    given: Given

    def material_value(self, body: BodyTable, key: str) -> float | None:
        """The body's own, or else the parameter of that name, or else that of steel."""
        own: Value | None = getattr(body, key)
        return own(self.given) if own else self.given.get(key, _STEEL[key])

    @cached_property
    def shapes(self) -> list[Shaped]:
        """One for each body."""
        shapes = []
        for name, body in zip(self.tables.body_names, self.tables.body, strict=True):
            with about(f"body {name!r}"):
                shapes.append(shape_of(body, self.given, self.files.get(body.file or "")))
        return shapes

    @cached_property
    def _members(self) -> list[Member]:
        members: list[Member] = []
        for name, body, shaped in zip(self.tables.body_names, self.tables.body, self.shapes, strict=True):
            with about(f"body {name!r}"):
                with about(body.file or "outline"):
                    count = len(shaped.shape.names) or extent_of(shaped.shape).boundaries
                first = members[-1].numbers.stop if members else 1
                members.append(Member(name, shaped.shape, self._material(body), range(first, first + count)))
        return members

    @property
    def notes(self) -> list[str]:
        """What was assumed."""
        is_plane = self.tables.state in ("plane_stress", "plane_strain")
        entries = [entry for load in self.tables.load for entry in load.entries().items()]
        totals = [value for kind, values in entries if kind.IS_TOTAL for value in values if value(self.given)]
        has_totals = any(value.unit != "N/mm" for value in totals)
        assumed = is_plane and has_totals and not any(body.thickness for body in self.tables.body)
        of_bodies = zip(self.tables.body_names, self.tables.body, self.shapes, strict=True)
        on_shapes = [f"{body.file or name}: {note}" for name, body, shaped in of_bodies for note in shaped.notes]
        return [*on_shapes, *["No thickness is given, so the forces and moments act on 1 mm of it."] * assumed]

    def _material(self, body: BodyTable) -> Material:
        modulus, ratio, strength, tangent = (self.material_value(body, key) for key in _STEEL)
        finite = [
            m for other in self.tables.body if (m := self.material_value(other, "youngs_modulus") or 0) < math.inf
        ]
        if not finite:
            raise InputError("youngs_modulus: every body would be rigid; give a number for at least one")
        for key, value in (("youngs_modulus", modulus), ("yield_stress", strength)):
            if value is not None and value <= 0:
                raise InputError(f"{key}: must be positive, and is {value:g}")
        if ratio is None or not 0 <= ratio <= 0.5:
            raise InputError(f"poisson_ratio: must be from 0 to 0.5, and is {ratio}")
        if tangent is not None and not 0 <= tangent < (modulus or 0):
            raise InputError(f"tangent_modulus: must be at least 0 and below youngs_modulus, and is {tangent:g}")
        if body.tangent_modulus and strength is None:
            raise InputError("tangent_modulus: needs a yield_stress")
        if strength is None or modulus == math.inf:
            return Material(min(modulus or 0, RIGID * max(finite)), ratio).solvable
        return Material(modulus or 0, ratio, strength, tangent or 0).solvable

    @cached_property
    def catalogue(self) -> Catalogue:
        is_plane = self.tables.state in ("plane_stress", "plane_strain")
        thicknesses = {
            positive(b.thickness, self.given, "body: thickness") for b in self.tables.body if b.thickness and is_plane
        }
        if len(thicknesses) > 1:
            raise InputError("body: thickness: must be the same for all plane bodies")
        return Catalogue(Part([self._members], self.tables.state, max(thicknesses, default=1.0)), self.given)

    @cached_property
    def bare(self) -> Part:
        """Its bodies and contacts."""
        part, contact_pairs = self.catalogue.part, []
        for number, table in enumerate(self.tables.contact, start=1):
            with about(label := f"contact {number}"):
                first, second = (self.catalogue.selected(side, label, part.members) for side in table.between)
                if (friction := table.friction(self.given) if table.friction else 0.0) < 0:
                    raise InputError(f"friction: must not be negative, and is {friction:g}")
                contact_pairs.append(ContactPair(first, second, friction))
        return replace(part, groups=_bonded_groups(part, contact_pairs), contact_pairs=contact_pairs)

    def part(self, alternative: AlternativeTable | None = None) -> Part:
        supports = alternative.support if alternative and alternative.support is not None else self.tables.support
        loads = alternative.load if alternative and alternative.load is not None else self.tables.load
        prefix = f"alternative {alternative.name!r}: " if alternative else ""
        part = replace(
            self.bare,
            supports=[self.support(table, f"{prefix}support {n}") for n, table in enumerate(supports, start=1)],
            loads=[self.load(table, f"{prefix}load {n}") for n, table in enumerate(loads, start=1)],
            probes=[self._probe(table) for table in self.tables.quantity],
        )
        if part.contact_pairs and (part.is_twisted or part.is_bent):
            raise InputError(f"{prefix}load: a torque or a bending moment on a shaft cannot be combined with contact")
        if part.is_bent and any(member.material.poisson_ratio >= ALMOST_HALF for member in part.members):
            raise InputError(f"{prefix}load: a bent shaft cannot be incompressible; write poisson_ratio = 0.49")
        return part

    def support(self, table: SupportTable, label: str) -> BoundaryCondition:
        with about(label):
            if self.tables.state.startswith("plane") and set(table.fix) == {2}:
                raise InputError("fix: a plane model has only x and y")
            return BoundaryCondition(self.catalogue.place(table, label, may_cut=True), tuple(sorted(set(table.fix))))

    def load(self, table: LoadTable, label: str) -> AppliedLoad:
        part, kinds = self.catalogue.part, []
        with about(label):
            for kind, values in table.entries().items():
                entry = LoadEntry(self._field(values), [value.unit for value in values], part.state, part.thickness)
                with about(kind.KEY):
                    kinds.append(kind.read(entry))
            return AppliedLoad(self.catalogue.place(table, label), kinds)

    def _field(self, values: Sequence[Value]) -> Field:
        """A parameter called x hides the coordinate."""
        if not any(value.names - self.given.keys() for value in values):
            even = vector(values, self.given)
            return lambda points: np.tile(even, (len(points), 1))

        def varying(points: Floats) -> Floats:
            places = (dict(zip(COORDINATES, [*point, 0], strict=False)) for point in points.tolist())
            return np.array([vector(values, {**place, **self.given}) for place in places])

        return varying

    def _probe(self, table: QuantityTable) -> Probe:
        with about(label := f"quantity {table.id!r}"):
            probe = Probe(table.id, table.measure, self.catalogue.place(table, label), table.extreme, table.unloaded)
            MEASURES[table.measure].check(probe, self.bare)
            return probe


def _bonded_groups(part: Part, contact_pairs: Sequence[ContactPair]) -> list[list[Member]]:
    """Bodies that share an edge are bonded, unless a contact lies between them. Solids are always meshed as one."""
    members = part.members
    if part.dimension == 3:
        return [members]
    sides = [[{part.owner(n) for n in place.boundaries} for place in (t.first, t.second)] for t in contact_pairs]
    bonds = np.zeros((len(members), len(members)))
    for (i, first), (j, second) in combinations(enumerate(members), 2):
        if not any(
            {first, second} & near and {first, second} & far and {first, second} <= near | far for near, far in sides
        ):
            bonds[i, j] = _share_an_edge(first, second)
    count, labels = connected_components(bonds, directed=False)
    groups = [[member for member, own in zip(members, labels, strict=True) if own == label] for label in range(count)]
    for pair, owners in zip(contact_pairs, sides, strict=True):
        near, far = ({labels[members.index(member)] for member in side} for side in owners)
        if len(near) > 1 or len(far) > 1 or near == far:
            raise InputError(
                f"{pair.first.label}: between: needs a boundary of one body and one of another, not bonded to it; "
                'if both have the same name, write "body.name"'
            )
    return groups


def _share_an_edge(first: Member, second: Member) -> bool:
    one, other = (member.shape.region.polygon for member in (first, second) if isinstance(member.shape, Section))
    slack = _SAME_EDGE * min(np.ptp(np.reshape(polygon.bounds, (2, 2)), axis=0).max() for polygon in (one, other))
    if not (shared := shapely.intersection(one, other).buffer(-slack)).is_empty:
        place = place_in_words(shared.representative_point().coords[0])
        raise InputError(
            f"the bodies {first.name!r} and {second.name!r} overlap at {place}; for a press fit, add a [[contact]]"
        )
    return bool(shapely.intersection(one.boundary, other.buffer(slack)).length > _LEAST_BOND * slack)
