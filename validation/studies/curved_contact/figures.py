"""The pictures of a solved case."""

from collections.abc import Iterator, Sequence

import numpy as np

from analytic.contact import hertz, plastic_sphere
from fem.body import Body
from fem.parts.curved.indentation import Indentation
from fem.parts.curved.model import NAMES
from fem.plasticity import Yielded
from fem.stress import Deformed, von_mises
from validation.core.figures import Chart, Scene, Series, Surface, body_surface, contact_surface, in_space
from validation.core.levels import Level
from validation.core.study import Dimension
from validation.studies.curved_contact.formulas.plastic import sphere_of
from validation.studies.curved_contact.parameters import CurvedParameters

_SHOWN = 1.2  # semi-axes
_SECTION = 6.0  # its width, in semi-axes
_LAWS = {
    "Kogut and Etsion": plastic_sphere.kogut_etsion,
    "Jackson and Green": plastic_sphere.jackson_green,
    "Thornton": plastic_sphere.thornton,
}


def make_figures(case: CurvedParameters, level: Level) -> list[Chart | Scene]:
    pressed: Indentation = level.solution
    highest = level.values["max_von_mises"]
    if pressed.pair.dimension == 3:
        return [_pressure(case, pressed), *_in_space(pressed, highest)]
    caption = "The section under the whole force, with the first body above."
    section = _section(pressed, "section", caption, _by_material(pressed.solution.bodies), (0, highest))
    return [_pressure(case, pressed), section, *(_beyond_yield(case, pressed) if pressed.path else ())]


def _pressure(case: CurvedParameters, pressed: Indentation) -> Chart:
    contact, sizes, series = pressed.solution.contacts[0], pressed.semi_axes, []
    names = [""] if len(sizes) == 1 else [", short axis", ", long axis"]
    for axis, (name, size, by_hertz) in enumerate(zip(names, sizes, sorted(case.hertz_axes), strict=False)):
        across = np.delete(contact.points[:, :-1], axis, axis=1)
        shown = (np.abs(across) < 1e-6 * size).all(axis=1) & (contact.points[:, axis] < _SHOWN * size)
        line = by_hertz * np.sin(np.linspace(0, np.pi / 2, 100))
        dome = hertz.line_pressure(hertz.LineContact(1, by_hertz, case.hertz.peak_pressure), line)
        series.append(Series(f"FE{name}", contact.points[shown, axis], contact.pressure[shown], "points", axis))
        series.append(Series(f"Hertz{name}", line, dome, "line", axis))
    scatter = " The nodes scatter where each element has left its dent." * bool(pressed.path)
    return Chart("pressure", f"Pressure from the middle outward.{scatter}", "distance [mm]", "pressure [MPa]", series)


def _by_material(fields: Sequence[Deformed], boundaries: Sequence[str] = ()) -> list[Surface]:
    """Coloured by von Mises stress, which jumps at a coating's bond."""
    surfaces = []
    for field in fields:
        mesh = field.body.mesh
        for name, (nodes, parts) in field.stress_by_region().items():
            triangles = mesh.cells[mesh.regions[name]]
            if boundaries:
                triangles = np.vstack([mesh.boundaries[boundary] for boundary in boundaries])
                triangles = triangles[np.isin(triangles, nodes).all(axis=1)]
            values = von_mises(field.in_the_section(parts))
            surfaces.append(Surface(in_space(mesh.points[nodes]), np.searchsorted(nodes, triangles), values))
    return surfaces


def _section(
    pressed: Indentation,
    name: str,
    caption: str,
    surfaces: Sequence[Surface],
    limits: tuple[float, float],
    label: str = "von Mises stress [MPa]",
) -> Scene:
    size, pair = float(pressed.semi_axes[0]), pressed.pair
    has_upper, has_lower = pair.materials[0] is not None, bool(pair.materials[1] or pair.coating)
    depth = size if pair.materials[1] or not pair.coating else min(size, pair.coating.thickness / 2)
    centre = [0, has_upper * size - has_lower * depth, 0]
    whole = [surface.mirrored(0) for surface in surfaces]
    return Scene(name, caption, label, whole, centre, _SECTION * size, limits, edges=False)


def _in_space(pressed: Indentation, highest: float) -> Iterator[Scene]:
    short, long = pressed.patch.semi_axes
    patch = [contact_surface(pressed.solution.contacts[0]).mirrored(0, 1)]
    limits, width = (0, pressed.patch.peak_pressure), 2.4 * max(long, 1.4 * short)
    yield Scene(
        "patch", "The patch, laid flat.", "pressure [MPa]", patch, [0, 0, 0], width, limits, up=(1, 0, 0), edges=False
    )
    cut = _by_material(pressed.solution.bodies, ["x_plane"])
    caption = "The bodies, cut along the patch's long axis."
    whole = [surface.mirrored(1) for surface in cut]
    yield Scene(
        "cut",
        caption,
        "von Mises stress [MPa]",
        whole,
        [0, 0, 0],
        1.3 * width,
        (0, highest),
        (-1, 0, 0),
        (0, 0, 1),
        False,
    )


def _beyond_yield(case: CurvedParameters, pressed: Indentation) -> Iterator[Chart | Scene]:
    fields = [field for field in pressed.solution.bodies if isinstance(field, Yielded)]
    zone = [body_surface(field, 100 * field.nodal_plastic_strain()) for field in fields]
    caption = "The plastic zone under the whole force."
    yield _section(pressed, "plastic", caption, zone, (0, _largest(zone)), "equivalent plastic strain [%]")
    residual = _by_material(pressed.unloaded_to(0).bodies)
    yield _section(pressed, "residual", "The stress that remains after unloading.", residual, (0, _largest(residual)))
    forces = case.force * np.array([0, *(share for share, _ in pressed.path)])
    series = [Series("FE", [0, *(solution.travel[0] for _, solution in pressed.path)], forces, "marked")]
    if sphere := sphere_of(case):
        rising = case.force * np.linspace(0.002, 1, 60)
        series += [
            Series(name, [law(f, sphere).approach for f in rising], rising, "dashed") for name, law in _LAWS.items()
        ]
    caption = "Loading and unloading." + " The approach is that of the model's held bases." * bool(case.length)
    yield Chart("load", caption, "approach [mm]", "force [N]", series)


def _largest(surfaces: Sequence[Surface]) -> float:
    return max(float(surface.values.max()) for surface in surfaces) or 1.0


def dimensions(case: CurvedParameters, bodies: Sequence[Body]) -> list[Dimension]:
    """A coating's thickness; or else the radii of a section's round bodies, slanted to keep clear of the force."""
    if bodies[0].mesh.dimension == 3:
        return []
    if case.layer:
        beside = min(case.layer.thickness, case.expected_patch[0])
        return [Dimension("coating", [beside, 0], [beside, -case.layer.thickness])]
    radii, found = dict(zip(NAMES, (case.radius_1, case.radius_2), strict=True)), []
    for body in bodies:
        heights, radius = body.mesh.points[:, 1], radii[body.name]
        if np.isclose(np.abs(heights).max(), radius):
            ends = np.array([[0, 1], [np.sqrt(0.5), 1 - np.sqrt(0.5)]]) * [radius, np.sign(heights.mean()) * radius]
            found.append(Dimension("radius", *ends))
    return found
