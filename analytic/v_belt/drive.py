"""The check of one V-belt drive by the paper's equations (1), (4) and (6)."""

import math
from dataclasses import dataclass

from analytic.checks import require_positive
from analytic.v_belt import equations, layout
from analytic.v_belt.tables import STANDARD_DIAMETERS, Section

# The range of a / (d1 + d2) for which the paper derives (5), and the least wrap for which it tabulates φ.
CENTRE_DISTANCE_RANGE = (1.0, 3.0)
LEAST_TABULATED_WRAP = math.radians(150)
# Not in the paper: customary limits for classical belts, second-hand.
GREATEST_BELT_SPEED = 30.0
RATIO_TOLERANCE = 0.03


@dataclass(frozen=True)
class Service:
    """The demand: power [W], angular speed of the smaller pulley [rad/s], ratio and traction coefficient."""

    power: float
    angular_speed: float
    ratio: float
    traction: float

    def __post_init__(self) -> None:
        require_positive(power=self.power, angular_speed=self.angular_speed, ratio=self.ratio)
        if self.ratio < 1:
            raise ValueError(
                f"ratio must be 1 or more, not {self.ratio}: invert it, and give the smaller pulley's speed"
            )
        if not 0 < self.traction < 1:
            raise ValueError(f"the traction coefficient must lie between 0 and 1, not {self.traction}")

    @property
    def torque(self) -> float:
        """Torque on the smaller pulley [N·m]."""
        return self.power / self.angular_speed


@dataclass(frozen=True)
class Drive:
    """A drive and its check, in mm, radians, m/s, MPa and N.

    `ratio` is d2/d1 as built, without slip. `min_pulley_diameter` is the estimate (12) at the ratio asked for.
    `pre_tension` is for one belt. `faults` make the drive unworkable; `remarks` do not.
    """

    section: Section
    belts: int
    pulley_diameter: float
    large_pulley_diameter: float
    ratio: float
    belt_length: float
    centre_distance: float
    wrap_angle: float
    belt_speed: float
    useful_stress: float
    bending_stress: float
    centrifugal_stress: float
    max_stress: float
    limit_stress: float
    safety_factor: float
    min_pulley_diameter: float
    pre_tension: float
    shaft_load: float
    faults: tuple[str, ...]
    remarks: tuple[str, ...]

    @property
    def workable(self) -> bool:
        """Whether the drive has no fault."""
        return not self.faults


def large_pulley_diameter(pulley_diameter: float, ratio: float) -> float:
    """The standard diameter [mm] nearest to u d1, or d1 itself if that is nearer. Beyond the series, u d1.

    >>> large_pulley_diameter(160, 3)
    500.0
    """
    require_positive(pulley_diameter=pulley_diameter, ratio=ratio)
    wanted = pulley_diameter * ratio
    if not STANDARD_DIAMETERS[0] <= wanted <= STANDARD_DIAMETERS[-1]:
        return wanted
    sizes = [pulley_diameter, *(size for size in STANDARD_DIAMETERS if size > pulley_diameter)]
    return min(sizes, key=lambda size: abs(size - wanted))


def check_drive(
    service: Service,
    section: Section,
    pulley_diameter: float,
    belts: int,
    belt_length: float,
    max_pulley_diameter: float = math.inf,
    large_pulley: float | None = None,
) -> Drive:
    """Lay the drive out and find its safety factor. Raises ValueError if the belt does not go round the pulleys.

    Without `large_pulley`, the larger pulley is the standard one nearest to the ratio.

    >>> from analytic.v_belt.tables import SECTIONS
    >>> round(check_drive(Service(6500, 100, 2, 0.5), SECTIONS["C"], 280, 1, 3150).safety_factor, 2)
    0.99
    """
    large = large_pulley or large_pulley_diameter(pulley_diameter, service.ratio)
    distance = layout.centre_distance(pulley_diameter, large, belt_length)
    wrap = layout.wrap_angle(pulley_diameter, large, distance)
    speed = service.angular_speed * pulley_diameter / (2 * equations.MM_PER_M)
    useful = equations.useful_stress(service.power, speed, section.area, belts)
    bending = equations.bending_stress(section.pitch_width, pulley_diameter)
    centrifugal = equations.centrifugal_stress(speed)
    greatest = equations.max_stress(useful, bending, centrifugal, service.traction)
    limit = equations.limit_stress(speed, belt_length)
    safety = equations.safety_factor(limit, greatest)
    tension = equations.pre_tension(service.power, speed, belts, service.traction)
    ratio, spacing = large / pulley_diameter, distance / (pulley_diameter + large)
    lowest, highest = equations.SAFETY_FACTOR_RANGE
    faults = {
        f"the safety factor is {safety:.3f}, below {lowest:g}": safety < lowest,
        f"the belt runs at {speed:.1f} m/s, above {GREATEST_BELT_SPEED:g}": speed > GREATEST_BELT_SPEED,
        f"section {section.name} needs a pulley of {section.least_diameter:g} mm or more": (
            pulley_diameter < section.least_diameter
        ),
        f"the larger pulley is {large:g} mm, above the limit of {max_pulley_diameter:g}": large > max_pulley_diameter,
    }
    remarks = {
        f"the safety factor is {safety:.3f}, above {highest:g}: the belts are not fully used": safety > highest,
        f"the ratio is {ratio:.3g}, not {service.ratio:g}": abs(ratio / service.ratio - 1) > RATIO_TOLERANCE,
        f"the centre distance is {spacing:.2f} (d1 + d2), outside the paper's 1 to 3": (
            not CENTRE_DISTANCE_RANGE[0] <= spacing <= CENTRE_DISTANCE_RANGE[1]
        ),
        f"the wrap is {math.degrees(wrap):.0f}°, and the tabulated traction coefficients assume 150° or more": (
            wrap < LEAST_TABULATED_WRAP
        ),
        f"at {speed:.1f} m/s the least diameter is too low: it leaves out the centrifugal stress": (
            speed > equations.SLOW_BELT_SPEED
        ),
        f"section {section.name} is not made {belt_length:g} mm long": (
            not section.shortest_length <= belt_length <= section.longest_length
        ),
    }
    return Drive(
        section=section,
        belts=belts,
        pulley_diameter=pulley_diameter,
        large_pulley_diameter=large,
        ratio=ratio,
        belt_length=belt_length,
        centre_distance=distance,
        wrap_angle=wrap,
        belt_speed=speed,
        useful_stress=useful,
        bending_stress=bending,
        centrifugal_stress=centrifugal,
        max_stress=greatest,
        limit_stress=limit,
        safety_factor=safety,
        min_pulley_diameter=equations.min_pulley_diameter(
            service.power,
            service.angular_speed,
            service.ratio,
            section.area,
            section.pitch_width,
            service.traction,
            belts,
        ),
        pre_tension=tension,
        shaft_load=equations.shaft_load(tension, belts, wrap),
        faults=tuple(text for text, applies in faults.items() if applies),
        remarks=tuple(text for text, applies in remarks.items() if applies),
    )
