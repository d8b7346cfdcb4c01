"""Stick and slip in the contact of a wheel that carries a tangential force."""

from validation.core.bodies import bodies_named
from validation.core.study import Quantity, Study
from validation.studies._wheel.limit_loads import limit_quantities
from validation.studies.stick_slip.domains import DOMAINS
from validation.studies.stick_slip.figures import dimensions, make_figures
from validation.studies.stick_slip.formulas import FORMULAS
from validation.studies.stick_slip.model import (
    case_warnings,
    describe_model,
    eased_accuracies,
    idealisations,
    make_findings,
    make_solver,
    mesh_scales,
    preview,
)
from validation.studies.stick_slip.parameters import StickSlipParameters
from validation.studies.stick_slip.symbols import SYMBOLS

# The edge of the stick zone falls anywhere within an element, and four meshes can place it alike by chance.
_EDGE_NOISE = 0.005

STUDY = Study(
    name="stick-slip",
    title="Stick and slip under traction",
    problem="A wheel carries a tangential force below the limit of friction. Part of its contact patch sticks and the "
    "rest slips: how much, and how far does the wheel creep or shift?",
    parameters=StickSlipParameters,
    example={"force": "50 kN", "wheel_radius": 500, "contact_width": 50, "friction": 0.3, "traction_ratio": 0.64},
    quantities=[
        Quantity("stick_fraction", "stuck share of the area of contact", "", floor=0.5, noise=_EDGE_NOISE),
        Quantity(
            "creepage", "creepage (the wheel's surface speed over its travel speed, less 1)", "", noise=_EDGE_NOISE
        ),
        Quantity("shift", "shift between the bodies around the patch", "mm"),
        Quantity("support_shift", "shift between the bodies' supports", "mm", secondary=True),
        Quantity("residual_creepage", "creepage from the bodies' size alone", "", secondary=True),
        Quantity(
            "pressure_offset", "lead of the pressure's resultant, over the patch's half length", "", secondary=True
        ),
        *limit_quantities(),
    ],
    formulas=FORMULAS,
    model=describe_model,
    solver=make_solver,
    scales=mesh_scales,
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=case_warnings,
    findings=make_findings,
    quick=["carter"],
    order=90,
    revision=2,
    eased_accuracies=eased_accuracies,
    random_cases=DOMAINS,
    idealisations=idealisations,
    second_body="rail",
    bodies=bodies_named("wheel", "rail"),
    leaves_out="lateral creepage, spin, transient rolling, and any change of the friction coefficient",
)
