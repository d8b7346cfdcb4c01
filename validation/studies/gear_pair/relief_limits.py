"""How much tip relief the stress formulas admit. They take involute flanks, and helical lines that all carry load."""

from collections.abc import Sequence

from analytic.gear import stiffness
from validation.core.study import Limit
from validation.studies.gear_pair.face_formulas import iso_stiffness
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.units import PER_MICROMETRE

_SHALLOW = "no tip relief deeper than the teeth deflect (our limit)"


def has_shallow_relief(case: PairParameters) -> bool:
    """Up to the deflection of one pair by ISO's c', which is what a relief is designed to make up for."""
    deflection = PER_MICROMETRE * case.line_load / (stiffness.ISO_MEASURED_SHARE * iso_stiffness(case).elastic)
    return max(case.tip_relief, case.mate_tip_relief or 0) <= deflection


def shallow_if_helical(quantities: Sequence[str] = ()) -> Limit[PairParameters]:
    """A deeper relief lifts the ends of each contact line, and so moves load to its middle."""
    text = f"on a helical pair, {_SHALLOW}"
    return Limit(text, lambda case, _: not case.helix_angle or has_shallow_relief(case), quantities)


SHALLOW_IN_SINGLE_CONTACT = Limit[PairParameters](
    f"in single contact, {_SHALLOW}", lambda case, _: has_shallow_relief(case), ["single_contact_pressure"]
)
"""A deeper relief extends single contact onto the relieved flank, which is more curved than the involute."""
