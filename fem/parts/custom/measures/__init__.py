"""What a user may measure, a family in each module. A new measure is a subclass of `Measure`, listed here."""

from fem.parts.custom.measures import base
from fem.parts.custom.measures.contact import CONTACT_MEASURES
from fem.parts.custom.measures.displacement import DISPLACEMENTS
from fem.parts.custom.measures.stress import STRESSES

MEASURES: dict[str, base.Measure] = {**STRESSES, **DISPLACEMENTS, **CONTACT_MEASURES}
"""By their names in the case file."""
