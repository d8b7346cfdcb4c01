"""The other defensible models of a gear."""

import math
from functools import partial

from analytic.contact import hertz
from validation.core.levels import Idealisation
from validation.studies.gear_root.model import PILOT_SCALE, Variant, make_solver
from validation.studies.gear_root.parameters import MOST_TEETH_ON_A_RING, NARROWEST, WIDEST, GearParameters

_SCALES = PILOT_SCALE, 0.9
SOLID_RATIO_ERROR = 0.005  # on these two meshes, measured against converged solid teeth
_LARGE_SECTOR, DEEP_BORE = 11, 15.0  # teeth and modules, beyond which the root stress no longer changes
_USUAL_SPOKES = 3, 8  # the fewest and the most that wheels are made with
_USUAL_BOLTS = 6, 24  # the same for the places at which a ring is held
_USUAL_PINION = 20  # teeth
_LONGEST_SPAN = 21  # teeth


def idealisations(gear: GearParameters) -> list[Idealisation]:
    """All but the solid tooth are solved in the plane, and compared with the plane."""
    plane = gear.but(plane="strain") if gear.plane == "solid" else gear
    base = partial(make_solver, plane) if gear.plane == "solid" else None

    def other(name: str, settled_by: str, case: GearParameters, variant: Variant) -> Idealisation:
        return Idealisation(name, settled_by, partial(make_solver, case, variant), base, _SCALES)

    found = [] if gear.states("plane") else [_solid(gear)]
    found += [other(name, key, case, variant) for name, key, case, variant in _holdings(plane)]
    if half_width := _hertz_half_width(gear):
        found.append(other("the load spread as Hertz's", "", plane, Variant(half_width=half_width)))
    for sign, way in ((1, "tip"), (-1, "root")) if gear.flank_friction else ():
        name = f"friction of {gear.flank_friction:g} toward the {way}"
        found.append(other(name, "flank_friction = 0", plane, Variant(friction=sign * gear.flank_friction)))
    return found


def as_solid(gear: GearParameters) -> GearParameters:
    """Outside the widths that are solved, the ratio to the plane is that at their limits."""
    width = min(max(gear.face_width, NARROWEST * gear.module), WIDEST * gear.module)
    return gear.but(plane="solid", face_width=width, tangential_force=gear.tangential_force * width / gear.face_width)


def _solid(gear: GearParameters) -> Idealisation:
    solver = partial(make_solver, as_solid(gear))
    return Idealisation("solid tooth", 'plane = "solid"', solver, None, _SCALES, SOLID_RATIO_ERROR, always=True)


def _holdings(gear: GearParameters) -> list[tuple[str, str, GearParameters, Variant]]:
    if gear.spokes:
        is_settled = gear.states("spoke_width") or gear.internal
        return [] if is_settled else [("rigid spokes", "spoke_width", gear, Variant(rigid_spokes=True))]
    if gear.states("sector_teeth"):
        return []
    if gear.rim_thickness is None:
        return [("more of the gear", "sector_teeth", gear.but(sector_teeth=_LARGE_SECTOR), Variant(depth=DEEP_BORE))]
    is_whole = gear.count <= MOST_TEETH_ON_A_RING
    found = []
    if gear.internal or gear.rack:
        backed = gear.but(rim_thickness=None), Variant(depth=gear.rim)
        found.append(("the rim on a rigid seat", "spokes" if is_whole else "sector_teeth", *backed))
    if not is_whole:
        longest = gear.but(sector_teeth=_LONGEST_SPAN)
        return [*found, (f"a span of {_LONGEST_SPAN} teeth", "sector_teeth", longest, Variant())]
    for count in _USUAL_BOLTS if gear.internal else _USUAL_SPOKES:
        ring = gear.but(spokes=count, spoke_width=gear.usual_spoke_width(count))
        found.append((f"the ring on {count} {'bolts' if gear.internal else 'spokes'}", "spokes", ring, Variant()))
    return found


def _hertz_half_width(gear: GearParameters) -> float:
    """Of the strip under the mate, or a usual one; zero where it would not fit on the flank, as at the tip."""
    tooth, pair = gear.tooth, gear.pair
    own = tooth.roll_at(gear.load_radius)
    like = _USUAL_PINION / 2 * math.sin(tooth.pressure_angle) if gear.internal or gear.rack else own
    mates = pair.line_of_action - own if pair else like
    if own * mates * (own + mates) <= 0:
        return 0.0
    radius = gear.module * own * mates / (own + mates)
    half_width = hertz.line_contact(gear.line_load, radius, gear.contact_modulus).half_width
    room = min(tooth.tip_radius - gear.load_radius, gear.load_radius - tooth.form_radius)
    return half_width if half_width < room * gear.module else 0.0
