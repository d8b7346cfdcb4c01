"""The quantities of a wheel's contact patch, and the limits of small strain."""

from collections.abc import Callable, Mapping, Sequence

from fem.parts.wheel import WheelOnRail
from fem.parts.wheel_measures import CentredContact
from fem.shakedown import RequiredYieldStress
from validation.core.levels import Idealisation, Level, Solver
from validation.core.parameters import Parameters
from validation.core.study import Quantity

CROSSED_CYLINDERS = (
    "Two crossed half cylinders, twice as long as the larger radius, each fixed on the plane through its axis, "
    "in curved "
    "ten-node tetrahedra. The exact gap is measured along the force."
)
# The patch over the radius: warned of, outside Hertz's range, refused, and too small to mesh
SMALL_PATCH, LARGE_PATCH, LARGEST_PATCH, SMALLEST_PATCH = 0.05, 0.1, 0.5, 1e-7
_LONG_CONTACT = 10  # half-widths; the middle of a shorter line is not held in plane strain by the rest
SHORT_LINE = (
    "The line of contact is less than five times as long as the patch is wide: plane strain is doubtful. "
    "The study finite-line solves it with its ends."
)

PEAK_PRESSURE = Quantity("peak_pressure", "largest contact pressure", "MPa", "high")
MAX_VON_MISES = Quantity("max_von_mises", "largest von Mises stress in either body", "MPa", "high", yields=True)
ROLLING_ARM = Quantity("rolling_arm", "moment of the pressure on the leading half, over the force", "mm")
BY_BODY = [
    Quantity("wheel_von_mises", "largest von Mises stress in the wheel", "MPa", "high", secondary=True),
    Quantity("rail_von_mises", "largest von Mises stress in the rail", "MPa", "high", secondary=True),
    Quantity("von_mises_depth", "depth of that stress in the rail", "mm", secondary=True),
]


def refuse_unless_small(share: float) -> None:
    """`share` is the patch's semi-axis over the radius in its direction."""
    if share > LARGEST_PATCH:
        raise ValueError(
            f"the contact patch would reach {share:.2g} of the radius, where small-strain theory has no answer; "
            "reduce force, or check youngs_modulus and the units"
        )
    if share < SMALLEST_PATCH:
        raise ValueError(f"the contact patch would be {share:.1g} of the radius, too small to mesh; raise force")


def refuse_slender_patch(wheel_radius: float, crown_radius: float) -> None:
    if not 0.01 <= wheel_radius / crown_radius <= 100:
        raise ValueError("wheel_radius and rail_crown_radius differ more than 100 times; treat this as a line contact")


def large_patch_warnings(share: float) -> list[str]:
    warning = (
        f"The contact patch is {share:.2g} of the radius, which is not small: strains reach about {50 * share:.0f} %. "
        "The FE model is linear, so it shows the effect of the bodies' shape and size, but not that of large strain."
    )
    return [warning] if share > SMALL_PATCH else []


def von_mises_values(case: Parameters, measured: CentredContact) -> dict[str, float]:
    """A rigid body has no stress of its own."""
    (_, wheel), (depth, rail) = measured.von_mises_peaks
    by_body = [{"wheel_von_mises": wheel}, {"rail_von_mises": rail, "von_mises_depth": depth}]
    values = {name: value for of_body in case.of_elastic_bodies(by_body) for name, value in of_body.items()}
    return {"max_von_mises": max(case.of_elastic_bodies([wheel, rail])), **values}


def largest_by_body(measured: CentredContact) -> dict[str, float]:
    return {name: stress for name, (_, stress) in zip(("wheel", "rail"), measured.von_mises_peaks, strict=True)}


def centred_level(case: Parameters, measured: CentredContact, values: Mapping[str, float]) -> Level:
    """With these values, and the von Mises stresses."""
    by_body = largest_by_body(measured)
    highest = max(case.of_elastic_bodies(list(by_body)), key=by_body.__getitem__)
    return Level(
        {**values, **von_mises_values(case, measured)},
        measured.solution.bodies,
        measured,
        contact=measured.solution,
        von_mises=by_body,
        von_mises_quantities={"wheel_von_mises": "wheel", "rail_von_mises": "rail", "max_von_mises": highest},
    )


def on_hubs(solver: Callable[[], Solver], scales: Sequence[float]) -> Idealisation:
    """The mesh stays the same, so its error cancels, and one mesh will do in 3-D."""
    return Idealisation("held only at the hub", "", solver, scales=scales)


def is_short_line(length: float, half_width: float) -> bool:
    """Whether plane stress is as defensible a model of a line contact as plane strain."""
    return length < _LONG_CONTACT * half_width


def centred_needs(pair: WheelOnRail, level: Level, body: int) -> RequiredYieldStress:
    return level.solution.needs(body, pair.curvatures[body])
