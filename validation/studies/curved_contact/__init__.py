"""Any two curved bodies, bare or coated, elastic or beyond yield."""

from validation.core.study import Quantity, Study
from validation.studies._wheel.patch import MAX_VON_MISES, PEAK_PRESSURE
from validation.studies.curved_contact import model
from validation.studies.curved_contact.domains import DOMAINS
from validation.studies.curved_contact.figures import dimensions, make_figures
from validation.studies.curved_contact.formulas import FORMULAS
from validation.studies.curved_contact.parameters import CurvedParameters
from validation.studies.curved_contact.symbols import SYMBOLS

STUDY = Study(
    name="curved-contact",
    title="Two curved bodies",
    problem="Two convex, concave or flat bodies are pressed together. Where does Hertz's theory end, and how good are "
    "the short formulas for an ellipse, for a coating and beyond yield?",
    parameters=CurvedParameters,
    example={"force": "100 N", "radius_1": 10, "radius_2": "flat"},
    quantities=[
        PEAK_PRESSURE,
        Quantity("centre_pressure", "pressure at the middle of the patch", "MPa", "high"),
        Quantity("approach", "approach of the bodies", "mm"),
        Quantity("semi_major", "longer semi-axis of the patch", "mm"),
        Quantity("semi_minor", "shorter semi-axis or half-width of the patch", "mm"),
        MAX_VON_MISES,
        Quantity("residual_approach", "approach that remains after unloading", "mm"),
        Quantity("half_force_approach", "approach when half the force is taken off", "mm"),
        Quantity("effective_modulus", "contact stiffness over the patch's diameter", "MPa"),
        Quantity("interface_pressure", "largest pressure on the coating's bond", "MPa", "high"),
        Quantity("interface_shear", "largest shear stress on the coating's bond", "MPa", "high"),
        Quantity("interface_von_mises", "largest von Mises stress on either side of that bond", "MPa", "high"),
    ],
    formulas=FORMULAS,
    model=model.describe_model,
    solver=model.make_solver,
    scales=model.scales,
    figures=make_figures,
    symbols=SYMBOLS,
    dimensions=dimensions,
    preview=model.preview,
    warnings=model.case_warnings,
    quick=["ball-on-flat"],
    exportable=True,
    order=35,
    eased_accuracies=model.eased_accuracies,
    random_cases=DOMAINS,
    idealisations=model.idealisations,
    strength=model.strength,
    bodies=model.bodies,
    leaves_out="friction, adhesion, roughness, large strain and the ends of a line contact",
)
