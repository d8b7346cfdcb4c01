"""A friction clutch whose face is any surface of revolution."""

from validation.core.bodies import bodies_named
from validation.core.levels import halving_scales
from validation.core.study import Quantity, Study
from validation.studies.clutch.domains import DOMAINS
from validation.studies.clutch.figures import dimensions, make_figures
from validation.studies.clutch.formulas import FORMULAS
from validation.studies.clutch.model import THIRDS, case_warnings, describe_model, idealisations, make_solver, preview
from validation.studies.clutch.parameters import ClutchParameters
from validation.studies.clutch.symbols import SYMBOLS
from validation.studies.clutch.tables import make_tables

STUDY = Study(
    name="clutch",
    title="Friction clutch with a curved face",
    problem="An axial force presses two conforming faces of revolution together. At what torque do they slip? A safety "
    "clutch fails if that is too high as well as too low, so neither side is safe.",
    parameters=ClutchParameters,
    example={"generatrix": "exp(0.1 * x)", "x_start": 9.9, "x_end": 24, "axial_force": "1 kN", "friction": 0.3},
    quantities=[
        Quantity("torque", "torque while slipping", "N·mm"),
        Quantity("reduced_friction", "reduced friction (the friction force over the axial force)", ""),
        Quantity("friction_radius", "torque over the friction force", "mm", secondary=True),
        *(
            Quantity(f"{name}_pressure", f"mean pressure along the {name} third of the face", "MPa", secondary=True)
            for name in THIRDS
        ),
    ],
    formulas=FORMULAS,
    model=describe_model,
    solver=make_solver,
    scales=lambda _: halving_scales(1.4, 8),
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=preview,
    warnings=case_warnings,
    tables=make_tables,
    quick=["paper"],
    order=60,
    random_cases=DOMAINS,
    idealisations=idealisations,
    second_body="cup",
    bodies=bodies_named("plug", "cup"),
    leaves_out="wear, errors of shape, heat, and friction along the generatrix",
)
