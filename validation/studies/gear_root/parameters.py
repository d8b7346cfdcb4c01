"""The parameters of a case, and what makes one impossible."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from analytic.gear import broken_sections
from analytic.gear.load import Load, Pair
from analytic.gear.tooth import Tooth, largest_tool_tip_radius
from validation.core.parameters import Parameters, StandIn, number, option

SOLID_RIM = 5.0  # modules of metal below the root that stand for a solid gear
STANDARD_TOOL_RADIUS = 0.38
MM_PER_INCH = 25.4
MOST_TEETH_ON_A_RING = 300  # each is meshed, and tried as the loaded one
NARROWEST, WIDEST = 0.01, 200.0  # a solid tooth's face, in modules


class GearParameters(Parameters):
    STAND_INS: ClassVar[Mapping[str, StandIn]] = {
        "diametral_pitch": StandIn("module", lambda pitch: MM_PER_INCH / pitch),
        "torque": StandIn("tangential_force", lambda torque, z, m: 2 * torque / (z * m), ["teeth", "module"]),
    }

    teeth: int = number("", "number of teeth", ge=5, le=5000)
    module: float = number("mm", "module")
    face_width: float = number("mm", "face width")
    tangential_force: float = number("N", "tangential force at the reference circle")
    diametral_pitch: float | None = number("1/in", "teeth for each inch of diameter, in place of module", None)
    torque: float | None = number("N·mm", 'torque on this gear, like "250 Nm", in place of tangential_force', None)
    profile_shift: float = number("", "profile shift coefficient", 0.0, ge=-3, le=3)
    pressure_angle: float = number("deg", "pressure angle of the cutter", 20.0, ge=5, le=40)
    addendum: float = number("modules", "addendum", 1.0)
    dedendum: float = number("modules", "dedendum, which is the cutter's addendum", 1.25)
    tool_tip_radius: float | None = number(
        "modules", "cutter tip radius; default 0.38, or the most that fits", None, ge=0
    )
    thinning: float = number("modules", "thinning of the tooth for backlash", 0.0, ge=0)
    tip_diameter: float | None = number("mm", "tip diameter, for a shortened tip", None)
    rim_thickness: float | None = number("mm", "metal below the root circle; default: a solid gear", None)
    depth: float | None = number("mm", "depth below the fillet for subsurface_stress", None)
    load_point: Literal["tip", "hpstc"] = option("tip, or hpstc (highest point of single tooth contact)", "tip")
    load_diameter: float | None = number("mm", "diameter of the load point, in place of load_point", None)
    mate_teeth: int | None = number("", "teeth of the mate; hpstc needs it", None, ge=5, le=100_000)
    mate_profile_shift: float = number("", "profile shift coefficient of the mate", 0.0, ge=-3, le=3)
    mate_tip_diameter: float | None = number("mm", "tip diameter of the mate", None)
    centre_distance: float | None = number("mm", "working centre distance; default: from the shifts", None)
    notch_sensitivity: float = number("", "q, for the paper's effective stress in the details", 1.0, ge=0, le=1)
    plane: Literal["strain", "stress", "solid"] = option("solid, or the section in plane strain or stress", "strain")
    sector_teeth: int = number("", "teeth in the FE model, an odd number; the span of a thin rim", 5, ge=3, le=21)
    spokes: int | None = number("", "spokes under a thin rim; the whole ring is then solved", None, ge=2, le=24)
    spoke_width: float | None = number("mm", "default: one pitch, or 1.5 rim thicknesses if that is more", None)
    flank_friction: float = number("", "friction at the load that may act either way along the flank", 0.0, ge=0, le=1)

    @model_validator(mode="after")
    def _can_be_cut_and_loaded(self) -> Self:
        if self.youngs_modulus == math.inf:
            raise ValueError("youngs_modulus: the gear is the only body, so it cannot be rigid; give a number")
        largest = largest_tool_tip_radius(math.radians(self.pressure_angle), self.dedendum)
        self.settle(tool_tip_radius=float(np.clip(largest, 0, STANDARD_TOOL_RADIUS)))
        tooth, given = self.tooth, self.model_fields_set
        if self.mate_teeth is None and (
            self.load_point == "hpstc" or self.mate_profile_shift or self.mate_tip_diameter or self.centre_distance
        ):
            raise ValueError("mate_teeth: is missing; hpstc and the other data of the mate need it")
        if self.load_diameter is not None and "load_point" in given and self.load_point != "tip":
            raise ValueError("load_point and load_diameter both place the load; give only one")
        if not tooth.form_radius < self.load_radius <= tooth.tip_radius * (1 + 1e-12):
            key = "load_point" if self.load_diameter is None else "load_diameter"
            raise ValueError(
                f"{key}: the load point, on the diameter {2 * self.module * self.load_radius:.6g} mm, "
                f"is off the flank; choose one between {2 * self.module * tooth.form_radius:.6g} "
                f"and {self.tip_size:.6g} mm"
            )
        if tooth.fillet(math.pi / 2).curvature > 200:
            raise ValueError("tool_tip_radius: the root is a sharp corner, whose stress is singular; raise it")
        if self.rim_thickness is not None and not 0.1 <= self.rim < 0.98 * tooth.root_radius:
            raise ValueError(
                f"rim_thickness: must lie between {0.1 * self.module:.4g} mm and the root radius, "
                f"{tooth.root_radius * self.module:.4g} mm; leave it out for a solid gear"
            )
        if self.sector_teeth % 2 == 0 or ("sector_teeth" in given and self.sector_teeth > max(self.teeth - 2, 5)):
            raise ValueError("sector_teeth: must be odd, and at least 2 less than teeth")
        self._check_spokes()
        if self.plane == "solid" and not NARROWEST <= self.face_width / self.module <= WIDEST:
            raise ValueError(f"face_width: a solid tooth must be {NARROWEST:g} to {WIDEST:g} modules wide; check it")
        reach = min(broken_sections.critical_section(self.load).length, self.rim) * self.module if self.depth else 0
        if self.depth is not None and self.depth >= reach:
            raise ValueError(f"depth: lies beyond the tooth's centre line or the rim; use less than {reach:.4g} mm")
        return self

    def _check_spokes(self) -> None:
        if self.spokes is None:
            if self.spoke_width is not None:
                raise ValueError("spoke_width: needs spokes")
            return
        if self.rim_thickness is None:
            raise ValueError("spokes: need rim_thickness, the metal between the root circle and the bore")
        if self.teeth > MOST_TEETH_ON_A_RING:
            raise ValueError(f"spokes: a whole ring may have at most {MOST_TEETH_ON_A_RING} teeth; use sector_teeth")
        if (self.spoke_width or 0) > self.widest_spoke(self.spokes):
            raise ValueError(
                f"spoke_width: leaves too little of the bore free; use {self.widest_spoke(self.spokes):.4g} mm or less"
            )
        self.settle(spoke_width=self.usual_spoke_width(self.spokes))

    def widest_spoke(self, spokes: int) -> float:
        """Half the bore's length for each spoke."""
        return math.pi * (self.tooth.root_radius - self.rim) * self.module / spokes

    def usual_spoke_width(self, spokes: int) -> float:
        return min(max(math.pi, 1.5 * self.rim) * self.module, self.widest_spoke(spokes))

    def in_modules(self, length: float | None) -> float | None:
        return None if length is None else length / self.module

    @cached_property
    def tooth(self) -> Tooth:
        return Tooth(
            self.teeth,
            self.profile_shift,
            math.radians(self.pressure_angle),
            self.addendum,
            self.dedendum,
            self.tool_tip_radius or 0.0,
            self.thinning,
            self.in_modules(self.tip_diameter),
        )

    @cached_property
    def pair(self) -> Pair | None:
        if self.mate_teeth is None:
            return None
        lengths = self.in_modules(self.mate_tip_diameter), self.in_modules(self.centre_distance)
        return Pair(self.tooth, self.mate_teeth, self.mate_profile_shift, *lengths)

    @property
    def tip_size(self) -> float:
        return 2 * self.module * self.tooth.tip_radius

    @property
    def load_radius(self) -> float:
        pair = self.pair  # a pair that cannot run is refused wherever the load is
        if self.load_diameter is not None:
            return self.load_diameter / (2 * self.module)
        return pair.hpstc_radius if pair and self.load_point == "hpstc" else self.tooth.tip_radius

    @property
    def load(self) -> Load:
        return Load(self.tooth, self.load_radius)

    @property
    def at_tip(self) -> bool:
        return self.tooth.tip_radius - self.load_radius < 1e-3

    @property
    def rim(self) -> float:
        """In modules."""
        return self.in_modules(self.rim_thickness) or math.inf

    @property
    def unit_stress(self) -> float:
        return self.tangential_force / (self.face_width * self.module)
