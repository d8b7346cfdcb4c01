"""What the standards make of a helical tooth: a virtual spur gear, and factors for the helix."""

import math
from dataclasses import replace

from analytic.gear import helical
from analytic.gear.load import Load
from validation.core.study import Limit, Prediction
from validation.studies.gear_root.parameters import GearParameters

_SLIGHT_OVERLAP = 0.025
"""When the middle of a helical face reaches the HPSTC, the next pair already touches at one end.

So the whole load there overstates the stress: on three gears by up to 0.42 times the overlap ratio. This allows 1 %.
"""


def iso_load(gear: GearParameters) -> Load:
    """On ISO's virtual gear: where the standard puts it for the HPSTC, and else as high as the real load."""
    if gear.helix_angle and gear.pair and gear.load_point == "hpstc":
        return helical.iso_virtual_load(gear.pair)
    return helical.on_virtual_gear(gear.load, helical.iso_virtual_teeth(gear.tooth))


def with_iso_helix_factors(gear: GearParameters, virtual: Prediction, edition: int) -> Prediction:
    """From the rating of the virtual gear. f_ε belongs to the load at the HPSTC, and is part of Y_F."""
    if not gear.helix_angle:
        return virtual
    helix = helical.iso_helix_factor(gear.tooth.helix_angle, gear.overlap, edition)
    details = {"Y_beta": helix, "z_n": helical.iso_virtual_teeth(gear.tooth), "eps_beta": gear.overlap}
    sharing = 1.0
    if edition >= 2019 and gear.pair and gear.load_point == "hpstc":
        sharing = helical.iso_load_sharing_factor(helical.virtual_contact_ratio(gear.pair), gear.overlap)
        details |= {"f_eps": sharing, "Y_F": sharing * virtual.details["Y_F"]}
    values = {"root_stress": helix * sharing * virtual.values["root_stress"]}
    return replace(virtual, values=values, details={**virtual.details, **details})


def agma(gear: GearParameters) -> Prediction:
    """With the pair's length of contact lines at the HPSTC, and else with that of the one loaded line."""
    pair = gear.pair if gear.load_point == "hpstc" else None
    low, high = gear.line_ends
    own_line = (high - low) / gear.face_width / math.cos(gear.tooth.base_helix_angle)
    ratio = helical.agma_length_ratio(pair, gear.overlap) if pair else own_line
    load = helical.agma_virtual_load(gear.load, gear.overlap, pair)
    working = gear.pair.working_pressure_angle if gear.pair else None
    rating = helical.agma908_helical(gear.tooth, load, gear.overlap, ratio, working)
    details = {
        "J": rating.geometry_factor,
        "K_f": rating.virtual.stress_correction,
        "C_h": rating.helical_factor,
        "m_N": 1 / ratio,
        "rho_F": rating.virtual.fillet_radius * gear.module,
    }
    caveats = {
        "with the length of the one loaded line": pair is None,
        "its J for an overlap up to 1 is recalled": gear.overlap <= 1,
    }
    caveat = "; ".join(text for text, applies in caveats.items() if applies)
    return Prediction({"root_stress": rating.stress * gear.unit_stress}, details, caveat)


def _carries_alone(gear: GearParameters, _: Prediction) -> bool:
    """From a virtual contact ratio of 2, ISO takes two pairs to share the load, whatever the real teeth do."""
    if not gear.helix_angle:
        return True
    if not (gear.pair and gear.load_point == "hpstc"):
        return False
    return gear.overlap <= _SLIGHT_OVERLAP and helical.virtual_contact_ratio(gear.pair) < 2


SPUR = Limit[GearParameters]("a spur gear", lambda gear, _: not gear.helix_angle)
CARRIES_ALONE = Limit[GearParameters](
    f"a spur tooth, or a helical one alone at the HPSTC with an overlap ratio up to {_SLIGHT_OVERLAP}; "
    "else use gear-pair",
    _carries_alone,
)
"""The standards allow for the other teeth's share of the load, and this study gives all of it to one."""
