"""A cylindrical wheel on a crowned rail."""

from validation.core.bodies import bodies_named
from validation.core.study import Quantity, Study
from validation.studies._wheel.limit_loads import limit_quantities
from validation.studies._wheel.patch import BY_BODY, CROSSED_CYLINDERS, MAX_VON_MISES, PEAK_PRESSURE, ROLLING_ARM
from validation.studies.wheel_rail_point.domains import DOMAINS
from validation.studies.wheel_rail_point.figures import dimensions, make_figures
from validation.studies.wheel_rail_point.findings import make_findings, make_tables
from validation.studies.wheel_rail_point.formulas import FORMULAS
from validation.studies.wheel_rail_point.model import EASED, SCALES, case_warnings, idealisations, make_solver, preview
from validation.studies.wheel_rail_point.parameters import PointParameters
from validation.studies.wheel_rail_point.symbols import SYMBOLS

STUDY = Study(
    name="wheel-rail-point",
    title="Wheel on rail: point contact",
    problem="A cylindrical wheel is pressed onto a rail with a round crown. Handbooks give stresses that differ "
    "severalfold: which stress does each one estimate, and how well?",
    parameters=PointParameters,
    example={"force": "50 kN", "wheel_radius": 100, "rail_crown_radius": 200},
    quantities=[
        PEAK_PRESSURE,
        Quantity("semi_axis_rolling", "semi-axis of the patch along the rail", "mm"),
        Quantity("semi_axis_lateral", "semi-axis of the patch across the rail", "mm"),
        MAX_VON_MISES,
        Quantity("surface_tresca", "Tresca stress (twice the shear) at the middle of the patch", "MPa", "high"),
        ROLLING_ARM,
        *BY_BODY,
        *limit_quantities(is_bound=True),
    ],
    formulas=FORMULAS,
    model=lambda _: (
        CROSSED_CYLINDERS + " A quarter is solved. The contact is frictionless, under the prescribed force."
    ),
    solver=make_solver,
    scales=lambda _: SCALES,
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=case_warnings,
    findings=make_findings,
    tables=make_tables,
    quick=["equal-radii"],
    exportable=True,
    order=30,
    eased_accuracies=lambda _: EASED,
    random_cases=DOMAINS,
    idealisations=idealisations,
    second_body="rail",
    bodies=bodies_named("wheel", "rail"),
    leaves_out="friction, roughness, wear and large strain",
)
