"""Where a mate loads a spur tooth, and in which direction. Lengths in modules, angles in radians."""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from analytic.gear.tooth import Tooth, involute


@dataclass(frozen=True)
class Load:
    """A force along the flank's normal at `radius`. Raises ValueError for a point off the flank."""

    tooth: Tooth
    radius: float

    def __post_init__(self) -> None:
        if not self.tooth.form_radius < self.radius <= self.tooth.tip_radius * (1 + 1e-12):
            raise ValueError("the load point is off the flank")

    @property
    def angle(self) -> float:
        """The angle between the force and the perpendicular to the tooth's centre line."""
        return math.acos(self.tooth.base_radius / self.radius) - self.tooth.half_angle(self.radius)

    @property
    def apex(self) -> float:
        """The radius at which the line of the force crosses the centre line."""
        return self.tooth.base_radius / math.cos(self.angle)


@dataclass(frozen=True)
class Pair:
    """A tooth in mesh with an external mate. Raises ValueError if they cannot run together.

    Without `distance`, the centre distance is the one that the two profile shifts give with no backlash.
    """

    tooth: Tooth
    mate_teeth: int
    mate_profile_shift: float = 0.0
    mate_tip_diameter: float | None = None
    distance: float | None = None

    def __post_init__(self) -> None:
        if self.mate_tip_radius <= self.mate_base_radius:
            raise ValueError(
                "the mate's tip lies inside its base circle: raise mate_tip_diameter or mate_profile_shift"
            )
        if self.contact_ratio < 1:
            raise ValueError(
                f"the contact ratio is {self.contact_ratio:.3f}, below 1, so the pair cannot run: "
                "reduce centre_distance or raise the tip diameters"
            )

    @property
    def mate_base_radius(self) -> float:
        return self.mate_teeth / 2 * math.cos(self.tooth.pressure_angle)

    @property
    def mate_tip_radius(self) -> float:
        standard = self.mate_teeth / 2 + self.tooth.addendum + self.mate_profile_shift
        return standard if self.mate_tip_diameter is None else self.mate_tip_diameter / 2

    @property
    def working_pressure_angle(self) -> float:
        alpha, bases = self.tooth.pressure_angle, self.tooth.base_radius + self.mate_base_radius
        if self.distance is not None:
            if self.distance <= bases:
                raise ValueError("the base circles overlap: raise centre_distance")
            return math.acos(bases / self.distance)
        shifts = self.tooth.profile_shift + self.mate_profile_shift
        target = involute(alpha) + 2 * shifts * math.tan(alpha) / (self.tooth.teeth + self.mate_teeth)
        if target <= 0:
            raise ValueError("the profile shifts are too negative to mesh: raise profile_shift or mate_profile_shift")
        return brentq(lambda angle: involute(angle) - target, 0, 1.57, xtol=1e-14)

    @property
    def centre_distance(self) -> float:
        return (self.tooth.base_radius + self.mate_base_radius) / math.cos(self.working_pressure_angle)

    @property
    def first_contact(self) -> float:
        """Where the mate's tip meets the line of action, from this gear's base circle."""
        mate_reach = math.sqrt(self.mate_tip_radius**2 - self.mate_base_radius**2)
        return self.centre_distance * math.sin(self.working_pressure_angle) - mate_reach

    @property
    def base_pitch(self) -> float:
        return math.pi * math.cos(self.tooth.pressure_angle)

    @property
    def contact_ratio(self) -> float:
        """The transverse contact ratio.

        >>> round(Pair(Tooth(20), 20).contact_ratio, 3)
        1.557
        """
        return (math.sqrt(self.tooth.tip_radius**2 - self.tooth.base_radius**2) - self.first_contact) / self.base_pitch

    @property
    def hpstc_radius(self) -> float:
        """The highest point of single tooth contact: one base pitch past the first contact."""
        return math.hypot(self.first_contact + self.base_pitch, self.tooth.base_radius)

    @property
    def interferes(self) -> bool:
        """Whether the mate's tip reaches below the start of the involute."""
        return self.first_contact < math.sqrt(max(self.tooth.form_radius**2 - self.tooth.base_radius**2, 0)) - 1e-9
