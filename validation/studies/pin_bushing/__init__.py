"""A pin in a bushing: conforming contact down to zero clearance."""

from validation.core.bodies import bodies_named
from validation.core.levels import halving_scales
from validation.core.study import Quantity, Study
from validation.studies.pin_bushing.domains import DOMAINS
from validation.studies.pin_bushing.figures import dimensions, make_figures
from validation.studies.pin_bushing.formulas import FORMULAS
from validation.studies.pin_bushing.model import describe_model, idealisations, make_solver, preview
from validation.studies.pin_bushing.parameters import PinParameters
from validation.studies.pin_bushing.symbols import SYMBOLS

STUDY = Study(
    name="pin-bushing",
    title="Pin in a bushing",
    problem="A pin is pressed into a bore of nearly its own radius. The contact spreads over a wide arc, where Hertz's "
    "half-space no longer holds.",
    parameters=PinParameters,
    example={"pin_radius": 25, "radial_clearance": "20 um", "line_load": "1 kN/mm"},
    quantities=[
        Quantity("peak_pressure", "largest contact pressure", "MPa", "high"),
        Quantity("contact_half_angle", "half of the arc in contact", "deg"),
    ],
    formulas=FORMULAS,
    model=describe_model,
    solver=make_solver,
    scales=lambda _: halving_scales(1.0, 8, 2.5),
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=lambda pin: (
        [f"Strains reach about {100 * pin.strain:.0f} %: beyond the linear model."] * (pin.strain > 0.025)
    ),
    quick=["arc-40"],
    order=50,
    random_cases=DOMAINS,
    idealisations=idealisations,
    second_body="bushing",
    bodies=bodies_named("pin", "bushing"),
    leaves_out="friction, the bending of the pin and the ends of the bushing",
)
