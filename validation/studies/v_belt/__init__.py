"""A V-belt drive, designed or checked by its safety factor."""

from validation.core.bodies import bodies_named
from validation.core.levels import halving_scales
from validation.core.study import Quantity, Study
from validation.studies.v_belt.domains import DOMAINS
from validation.studies.v_belt.figures import dimensions, make_figures
from validation.studies.v_belt.findings import make_findings
from validation.studies.v_belt.formulas import METHOD
from validation.studies.v_belt.model import case_warnings, describe_model, idealisations, make_solver, preview
from validation.studies.v_belt.parameters import BeltParameters
from validation.studies.v_belt.symbols import SYMBOLS
from validation.studies.v_belt.tables import design_tables

_SECONDARY = [
    ("pulley_centrifugal_stress", "centrifugal stress at the pulley's angular speed", "MPa"),
    ("bending_modulus", "modulus of a uniform section as stiff in bending", "MPa"),
    ("bent_wedge_angle", "wedge angle of the bent belt", "deg"),
    ("seated_mean_stress", "hoop force over the area, seated", "MPa"),
    ("seated_top_stress", "mean hoop stress on the top, seated", "MPa"),
    ("seated_cord_stress", "mean hoop stress in the cord layer, seated", "MPa"),
    ("flank_pressure", "mean pressure on the flank", "MPa"),
]

STUDY = Study(
    name="v-belt",
    title="V-belt drive by safety factor",
    problem="From power, speed, ratio and duty, choose the section, pulleys, number of belts and length of a V-belt "
    "drive, or check a given one. Whatever the case leaves out is chosen.",
    parameters=BeltParameters,
    example={"power": "7.5 kW", "speed": 1450, "ratio": 2.5, "duty": "medium", "shifts": 2},
    quantities=[
        Quantity(
            "safety_factor", "safety factor (fatigue limit over largest stress; 1.0 to 1.2 is aimed at)", "", "low"
        ),
        Quantity("min_pulley_diameter", "least diameter of the smaller pulley", "mm", "high"),
        Quantity("bending_stress", "bending stress on the belt's top", "MPa"),
        Quantity("centrifugal_stress", "mean hoop stress from the belt's speed", "MPa", "high"),
        *(Quantity(*declared, secondary=True) for declared in _SECONDARY),
    ],
    formulas=[METHOD],
    model=describe_model,
    solver=make_solver,
    scales=lambda _: halving_scales(1.4, 7),
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=case_warnings,
    findings=make_findings,
    tables=lambda case, _: design_tables(case.service, case.design),
    quick=["paper"],
    order=70,
    revision=2,
    random_cases=DOMAINS,
    idealisations=idealisations,
    bodies=bodies_named("rubber", "cord layer"),
    leaves_out="fatigue, friction in the groove, and the nonlinear and anisotropic behaviour of rubber and cords",
)
