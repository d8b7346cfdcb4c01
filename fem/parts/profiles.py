"""A wheel of any profile lowered onto a rail of any profile, with one patch or several. Half of both is solved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from _verifem_workers.spare_core import side_by_side
from fem.body import Body, Support
from fem.contact import Contact, ContactProblem, Face, Interface, RigidBodyMotion, solve_contact
from fem.contact.area import loaded_area
from fem.contact.peak_pressure import LocalPressure, summits
from fem.material import Material
from fem.shakedown import RequiredYieldStress, Rolled
from fem.stress import Deformed
from meshes.mesh import Floats, Mesh
from meshes.parts.profiles import ProfilesInPlace, mesh_rail_head, mesh_wheel_rim
from meshes.sizing import Sizing, Zone

_LINES_ACROSS = 9  # of a patch, below which the stresses of rolling are followed
_HALF_WEB = 8.0  # mm, of a rail; a wheel's is about as thick


@dataclass(frozen=True)
class Footprint:
    """The extent of a patch: from `start` to `end` along the rail's profile, and `half_length` along the rail."""

    start: float
    end: float
    half_length: float
    peaks: Sequence[float]

    @property
    def half_width(self) -> float:
        return (self.end - self.start) / 2

    def resembles(self, other: "Footprint") -> bool:
        ends = np.abs([self.start - other.start, self.end - other.end]).max()
        return bool(ends < 0.3 * self.half_width and 0.75 < self.half_length / other.half_length < 1.33)


@dataclass(frozen=True, eq=False)
class WheelOnTrack:
    """A wheel and a rail of real profiles.

    `force` is the sum of the normal forces on all patches. `footprints` only size the mesh.

    With `on_webs`, the rim and the rail's head are each held only along their middle.
    """

    profiles: ProfilesInPlace
    force: float
    wheel: Material
    rail: Material
    footprints: Sequence[Footprint]
    on_webs: bool = False

    @property
    def stretch(self) -> float:
        """Of the elements along the rail."""
        slenderness = np.mean([np.log(patch.half_length / patch.half_width) for patch in self.footprints])
        return float(np.clip(np.exp(0.55 * slenderness), 1, 3))


def _zones(pair: WheelOnTrack, patch: Footprint) -> list[Zone]:
    """Strips along the rail that cover the patch, and a finer spot at each peak."""
    size = min(patch.half_width, patch.half_length / pair.stretch)
    size = max(size / 7, np.sqrt(patch.half_width * patch.half_length / pair.stretch) / 10)
    far, count = 2 * max(patch.half_width, patch.half_length), int(np.ceil(patch.half_width / size)) + 1
    middle, zones = (patch.start + patch.end) / 2, []
    for share in np.linspace(-1, 1, count):
        start = np.r_[0, pair.profiles.rail(middle + share * patch.half_width)]
        length = patch.half_length * np.sqrt(1 - 0.7 * share**4)
        zones.append(Zone(start, size, 0.7 * size, 0.6, start + np.array([length, 0, 0]), far=far))
    return zones + [Zone(np.r_[0, pair.profiles.rail(peak)], 0.5 * size, size, 0.4) for peak in patch.peaks]


def _on_its_web(mesh: Mesh) -> Mesh:
    across = mesh.points[mesh.nodes("held"), 1]
    middle = (across.min() + across.max()) / 2
    return mesh.narrowed("held", 1, middle - _HALF_WEB, middle + _HALF_WEB)


def profile_problem(pair: WheelOnTrack, scale: float) -> ContactProblem:
    profiles = pair.profiles
    zones = [zone for patch in pair.footprints for zone in _zones(pair, patch)]
    sizing = Sizing(35, zones, per_turn=7).scaled(scale)
    supports = [Support("held"), Support("x_plane", [0])]
    rim, head = side_by_side(
        lambda: mesh_wheel_rim(profiles, sizing, pair.stretch), lambda: mesh_rail_head(profiles, sizing, pair.stretch)
    )
    if pair.on_webs:
        rim, head = _on_its_web(rim), _on_its_web(head)
    bodies = [Body("wheel", rim, pair.wheel, "solid", supports), Body("rail", head, pair.rail, "solid", supports)]

    def along(points: Floats) -> Floats:
        return profiles.rail.project(points[:, 1:])[0]

    reach = max(
        profiles.gap(np.array([1.35 * patch.half_length]), np.array(patch.peaks[:1]))[0] for patch in pair.footprints
    )
    interface = Interface(
        Face("rail", "contact"),
        Face("wheel", "contact"),
        chart=lambda points: np.column_stack([points[:, 0], along(points)]),
        normal=lambda points: np.pad(profiles.rail.normal(along(points)), ((0, 0), (1, 0))),
        gap=lambda points: profiles.gap(points[:, 0], along(points)),
        search_gap=reach,
        mirrors=[0],
    )
    return ContactProblem(
        bodies, [interface], [RigidBodyMotion("wheel", (0, 0, -1), pair.force / 2, as_normal_force=True)]
    )


def patches(contact: Contact) -> list[Floats]:
    """The pressure of each separate patch, the most heavily loaded first."""
    loaded = contact.pressure > 0
    links = contact.facets[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    links = links[loaded[links].all(axis=1)]
    labels = connected_components(sparse.coo_array((np.ones(len(links)), links.T), shape=(len(loaded),) * 2))[1]
    fields = [contact.pressure * (labels == label) for label in np.unique(labels[loaded])]
    return sorted(fields, key=lambda field: -field @ contact.areas)


def with_true_footprints(pair: WheelOnTrack) -> WheelOnTrack:
    """Trial solves on a coarse mesh, until the patches lie where the mesh is fine."""
    for _ in range(4):
        contact, found = solve_contact(profile_problem(pair, 1.5)).contacts[0], []
        for field in patches(contact):
            if field @ contact.areas > 2e-3 * pair.force / 2:
                x, along = contact.chart[field > 0].T
                margin = 0.4 * np.sqrt(np.median(contact.areas[field > 0]) / pair.stretch)
                peaks = contact.chart[summits(contact.facets, field, 0.65)[:3], 1].tolist()
                found.append(
                    Footprint(along.min() - margin, along.max() + margin, x.max() + margin * pair.stretch, peaks)
                )
        settled = all(any(new.resembles(old) for old in pair.footprints) for new in found)
        pair = replace(pair, footprints=found)
        if settled:
            break
    return pair


def measure(pair: WheelOnTrack, contact: Contact) -> dict[str, float]:
    """The peak pressure, the area, the lateral coordinate of the pressure's resultant, and the vertical force."""
    stretch, forces = np.array([pair.stretch, 1]), contact.pressure * contact.areas
    return {
        "peak_pressure": LocalPressure(contact, [0], stretch).peak().value,
        "contact_area": 2 * loaded_area(contact.chart, contact.facets, contact.pressure, [0], stretch),
        "contact_position": float(forces @ contact.points[:, 1] / forces.sum()),
        "vertical_force": float(2 * forces @ pair.profiles.rail.normal(contact.chart[:, 1])[:, 1]),
    }


def needs(pair: WheelOnTrack, field: Deformed) -> RequiredYieldStress:
    """Of one body in free rolling, below each patch."""
    profiles, is_wheel, found = pair.profiles, field.body.name == "wheel", []

    def unrolled(points: Floats) -> Floats:
        section = profiles.in_meridian(points[:, 0], points[:, 1:]) if is_wheel else points[:, 1:]
        return np.column_stack([points[:, 0], section])

    for patch in pair.footprints:
        rolled = Rolled(field, unrolled, patch.half_length, np.array([pair.stretch, 1, 1]), [0])
        along = np.linspace(patch.start, patch.end, _LINES_ACROSS + 2)[1:-1]
        points, normals = (
            np.pad(flat, ((0, 0), (1, 0))) for flat in (profiles.rail(along), profiles.rail.normal(along))
        )
        size = min(patch.half_width, patch.half_length)
        lines = [rolled.below(*line, size) for line in zip(points, normals if is_wheel else -normals, strict=True)]
        found.append(RequiredYieldStress.peak(along, lines))
    return RequiredYieldStress.most(found)
