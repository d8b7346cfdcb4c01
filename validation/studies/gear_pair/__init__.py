"""Two spur gears in mesh."""

from validation.core.bodies import bodies_named
from validation.core.study import Quantity, Study
from validation.studies.gear_pair.domains import DOMAINS
from validation.studies.gear_pair.figures import dimensions, make_figures
from validation.studies.gear_pair.findings import findings
from validation.studies.gear_pair.formulas import FORMULAS
from validation.studies.gear_pair.model import (
    case_warnings,
    describe_model,
    eased_accuracies,
    make_solver,
    mesh_scales,
    preview,
)
from validation.studies.gear_pair.other_models import idealisations
from validation.studies.gear_pair.parameters import PairParameters
from validation.studies.gear_pair.symbols import SYMBOLS

_STIFFNESS = "N/(mm µm)"

STUDY = Study(
    name="gear-pair",
    title="Spur gears in mesh",
    problem="Two spur gears, external or internal, roll through a mesh cycle under a torque. How do their teeth share "
    "the load, how hard are the flanks pressed and the roots bent, and how stiff is the mesh?",
    parameters=PairParameters,
    example={
        "teeth": 20,
        "mate_teeth": 40,
        "module": 4,
        "face_width": "40 mm",
        "torque": "300 Nm",
        "tip_relief": "20 um",
        "bore_diameter": 35,
        "mate_bore_diameter": 60,
    },
    quantities=[
        Quantity("pitch_pressure", "pressure at the pitch point", "MPa", "high"),
        Quantity("single_contact_pressure", "largest pressure in single contact", "MPa", "high"),
        Quantity("peak_pressure", "largest pressure in the cycle", "MPa", "high"),
        Quantity("root_stress", "root stress", "MPa", "high", yields=True),
        Quantity("mate_root_stress", "mate's root stress", "MPa", "high"),
        Quantity("single_stiffness", "stiffness of one pair", _STIFFNESS),
        Quantity("mesh_stiffness", "mean stiffness of the mesh", _STIFFNESS),
        Quantity("transmission_error", "transmission error, peak to peak", "mm"),
        Quantity("load_share", "share of the entering pair at the shown position", "", floor=1, secondary=True),
        Quantity("hpstc_root_stress", "root stress with one pair alone at the HPSTC", "MPa", "high", secondary=True),
        Quantity("mate_hpstc_root_stress", "mate's root stress with one pair alone", "MPa", "high", secondary=True),
        Quantity("offset_stiffness", "stiffness of one pair, half a pitch further on", _STIFFNESS, secondary=True),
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
    findings=findings,
    quick=["z20-40"],
    exportable=True,
    order=15,
    up=1,
    idealisations=idealisations,
    eased_accuracies=eased_accuracies,
    random_cases=DOMAINS,
    second_body="mate",
    bodies=bodies_named("gear", "mate"),
    leaves_out="friction, dynamics, crowning, misalignment and the ends of the face",
)
