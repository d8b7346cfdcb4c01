"""A hollow roller of nested layers between two concave seats."""

from validation.core.levels import halving_scales
from validation.core.study import Quantity, Study
from validation.studies.roller.domains import DOMAINS
from validation.studies.roller.figures import dimensions, make_figures
from validation.studies.roller.findings import make_findings
from validation.studies.roller.formulas import FORMULAS
from validation.studies.roller.model import bodies, case_warnings, describe_model, idealisations, make_solver, preview
from validation.studies.roller.parameters import MAX_LAYERS, RollerParameters
from validation.studies.roller.symbols import SYMBOLS

STUDY = Study(
    name="roller",
    title="Multilayer roller between concave seats",
    problem="A hollow roller of nested thin layers is squeezed between two seats of slightly larger radius. It "
    "flattens "
    "onto them, and each contact splits into two peaks at ±γ from the load axis.",
    parameters=RollerParameters,
    example={"outer_radius": 50, "seat_radius": 50.5, "layers": [2.5], "line_load": "12 N/mm"},
    quantities=[
        Quantity("approach", "approach of the two seats", "mm"),
        Quantity(
            "bore_stress", "hoop stress on a bore (the largest in magnitude, in any layer)", "MPa", "high", yields=True
        ),
        Quantity("peak_angle", "angle γ of the pressure peak on the seat", "deg", floor=10),
        Quantity("contact_half_angle", "outermost point of contact with the seat", "deg"),
        Quantity("peak_pressure", "largest pressure on the seat", "MPa", "high"),
        Quantity("interior_pressure", "pressure on the seat around the load axis", "MPa", secondary=True),
        *(
            Quantity(
                f"{face}_stress_{i}", f"largest hoop stress on the {name} of layer {i}", "MPa", "high", secondary=True
            )
            for i in range(1, MAX_LAYERS + 1)
            for face, name in (("outer", "outer face"), ("bore", "bore"))
        ),
    ],
    formulas=FORMULAS,
    model=describe_model,
    solver=make_solver,
    scales=lambda _: halving_scales(0.9, 7, 3),
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=case_warnings,
    findings=make_findings,
    quick=["one-layer"],
    exportable=True,
    order=40,
    revision=2,
    random_cases=DOMAINS,
    idealisations=idealisations,
    second_body="seat",
    bodies=bodies,
    leaves_out="friction, large displacement and the ends of the roller",
)
