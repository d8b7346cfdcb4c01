"""Root stress of a spur gear tooth."""

from validation.core.study import Quantity, Study, halving_scales
from validation.studies.gear_root.figures import make_figures
from validation.studies.gear_root.formulas import FORMULAS
from validation.studies.gear_root.model import case_warnings, describe_model, make_solver
from validation.studies.gear_root.parameters import GearParameters
from validation.studies.gear_root.random_cases import FAMILIES

STUDY = Study(
    name="gear-root",
    title="Spur gear tooth root",
    problem="A spur tooth, as a rack cutter generates it, carries one force along the normal of its flank. "
    "How large is the tension in its root fillet?",
    parameters=GearParameters,
    example={"teeth": 25, "module": 4, "face_width": "4 cm", "tangential_force": "5 kN", "depth": 0.8},
    quantities=[
        Quantity("root_stress", "root stress", "MPa", "high"),
        Quantity("subsurface_stress", "stress below the fillet", "MPa", "high"),
        Quantity("peak_diameter", "diameter on which the peak lies", "mm", secondary=True),
        Quantity("peak_tangent_angle", "angle of the fillet's tangent at the peak", "deg", secondary=True),
        Quantity("back_root_compression", "compression in the root behind the tooth", "MPa", "high", secondary=True),
    ],
    formulas=FORMULAS,
    model=describe_model,
    solver=make_solver,
    scales=lambda _: halving_scales(0.9, 8),
    figures=make_figures,
    warnings=case_warnings,
    quick=["z025"],
    exportable=True,
    order=10,
    random_cases=FAMILIES,
)
