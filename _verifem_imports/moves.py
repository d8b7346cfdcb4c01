"""The one table of moves. Released import paths keep working through it; new code uses none of them."""


def _into(package: str, new_package: str, names: str) -> dict[str, list[str]]:
    """Modules that kept their names in another package."""
    return {f"{package}.{name}": [f"{new_package}.{name}"] for name in names.split()}


def _study(name: str, modules: str) -> dict[str, list[str]]:
    """A study that was one module and is a folder."""
    package = f"validation.studies.{name}"
    return {package: [f"{package}.{module}" for module in modules.split()]}


def _within(package: str, **modules: str) -> dict[str, list[str]]:
    """Modules whose names went to other modules of the same package."""
    return {f"{package}.{old}": [f"{package}.{name}" for name in new.split()] for old, new in modules.items()}


_PART, _WRAPPERS = "fem.parts.custom", "_verifem_imports.wrappers"
_WITH_DOMAINS = [
    f"validation.studies.{name}"
    for name in [
        "_wheel",
        "clutch",
        "curved_contact",
        "gear_pair",
        "gear_root",
        "pin_bushing",
        "roller",
        "stick_slip",
        "v_belt",
        "wheel_rail_line",
        "wheel_rail_point",
        "wheel_rail_profiles",
    ]
]
_PROFILES = "validation.studies.wheel_rail_profiles.readers"

MOVED: dict[str, list[str]] = {
    # The paths of release 0.1
    **_into("analytic", "analytic.contact", "creep hertz hertz_stress kalker kik_piotrowski persson"),
    "analytic.broken_sections": ["analytic.gear.broken_sections"],
    "analytic.gear_load": ["analytic.gear.load"],
    "analytic.gear_standards": ["analytic.gear.standards"],
    "analytic.gear_tooth": ["analytic.gear.tooth"],
    "analytic.clutch": ["analytic.clutch.wedge"],
    "analytic.clutch_torque": ["analytic.clutch.torque"],
    "analytic.crane_standards": ["analytic.crane_wheel.standards"],
    "analytic.crane_wheel": ["analytic.crane_wheel.handbooks"],
    "analytic.crane_wheel_coefficients": ["analytic.crane_wheel.coefficients"],
    "analytic.crane_wheel_sizing": ["analytic.crane_wheel.sizing"],
    "analytic.rolling_friction": ["analytic.crane_wheel.rolling_friction"],
    **_into("meshes", "meshes.parts", "belt clutch gear generatrix profiles roller wheel"),
    **_into("fem", "fem.parts", "belt clutch gear pin profiles roller textbook traction wheel wheel_measures"),
    **_into("validation", "validation.core", "convergence errors figures parameters refinement result study"),
    **_into("validation", "validation.core", "units verdicts"),
    **_into("validation", "validation.inputs", "expressions text user_formulas variables"),
    "fem.linear": ["fem.linear", "fem.threads"],
    "validation.case": ["validation.loading", "validation.inputs.case"],
    "validation.report.digits": ["validation.core.digits"],
    "validation.report.formats": [
        "validation.report.formats",
        "validation.report.latex",
        "validation.report.latex_text",
    ],
    "validation.report.page": ["validation.report.page", "validation.report.files"],
    "validation.report.writer": ["validation.report.writer", "validation.report.files"],
    "validation.workers": ["_verifem_workers.batch", "_verifem_workers.host", "meshes.process", "meshes.helpers"],
    "validation.cli": ["verifem.cli"],
    "validation.commands": ["verifem.commands"],
    **_into("validation.commands", "verifem.commands", "describe export papers run sweep validate"),
    "validation.commands.terminal": ["verifem.commands.terminal", "verifem.commands.messages"],
    "validation.formula_page": ["verifem.commands.formula_page"],
    "validation.evidence": ["validation.error_bars"],
    **_into("validation.evidence", "validation.error_bars", "problems trials"),
    "validation.papers.records": ["validation.core.audit"],
    "validation.papers.clutch": ["validation.studies.clutch.audit"],
    "validation.papers.gear_root": ["validation.studies.gear_root.audit"],
    "validation.papers.roller": ["validation.studies.roller.audit"],
    "validation.papers.v_belt": ["validation.studies.v_belt.audit"],
    "validation.papers.wheel_rail": ["validation.studies._wheel.audit"],
    "validation.profiles": [_PROFILES],
    **_into("validation.profiles", _PROFILES, "formats loading orientation placement shapes smoothing"),
    **_study("clutch", "parameters formulas model"),
    **_study("gear_root", "parameters formulas model"),
    **_study("pin_bushing", "parameters formulas model"),
    **_study("roller", "parameters formulas model"),
    **_study("stick_slip", "parameters formulas model"),
    **_study("v_belt", "parameters formulas model"),
    **_study("wheel_rail_line", "parameters formulas model"),
    **_study("wheel_rail_point", "parameters formulas model"),
    **_study("wheel_rail_profiles", "parameters formulas model"),
    **_into("validation.sweep", "validation.inputs", "cells sheets"),
    "validation.sweep.rows": ["validation.inputs.case_rows"],
    "validation.sweep.table": ["validation.inputs.case_table"],
    "validation.sweep.sample": ["validation.sweep.columns"],
    # The paths of release 0.2
    "analytic.searching": [f"{_WRAPPERS}.scipy_instead"],
    "meshes.spline": [f"{_WRAPPERS}.scipy_instead"],
    **_within("meshes.custom", dxf="dxf dxf_entities"),
    "meshes.process": ["_verifem_workers.process"],
    "meshes.helpers": ["_verifem_workers.spare_core", "_verifem_workers.pool", "meshes.gmsh_workers"],
    **_within("meshes", middle_nodes="midside_nodes"),
    **_within("fem", floating="rigid_body_modes", locating="point_location", remote="parallel_elasticity"),
    "fem.contact.line_pressure": ["fem.contact.peak_pressure", f"{_WRAPPERS}.peak_pressure"],
    "fem.contact.patch": ["fem.contact.patch", "fem.contact.peak_pressure", f"{_WRAPPERS}.peak_pressure"],
    "fem.parts.wheel_measures": ["fem.parts.wheel_measures", "fem.contact.peak_pressure"],
    **_within("fem.parts.curved", solving="indentation"),
    **_within("fem.parts.gear_pair", mating="kinematics", planning="mesh_density", rolling="tooth_contact"),
    **_within(
        _PART,
        grading="mesh_density error_indicator",
        loading="nodal_loads",
        piloting="adaptive_refinement",
        pressures="measures.contact",
        setting_up="model_setup",
        sharp="possible_singularities",
        solving="solution",
        touching="contact_pairs",
        watching="quantity_tracker",
    ),
    f"{_PART}.gauges": [f"{_WRAPPERS}.part_measures", f"{_PART}.measures.field", f"{_PART}.quantity_tracker"],
    f"{_PART}.measures": [f"{_PART}.measures", f"{_WRAPPERS}.part_measures"],
    f"{_PART}.model": [f"{_PART}.part", f"{_WRAPPERS}.part_loads"],
    f"{_PART}.surfaces": [f"{_WRAPPERS}.part_measures", f"{_PART}.measures.stress"],
    **_within("validation.core", chance="random_draws", named="result_table", sketching="model_sketch"),
    **_within("validation.core", result="result result_data", study="study levels"),
    **_within("validation.report", drawers="picture_workers"),
    **_within("validation.studies._wheel", fates="shakedown_regimes", yielding="limit_loads"),
    **_within("validation.studies.curved_contact", measuring="quantities"),
    **{f"{study}.random_cases": [f"{study}.domains"] for study in _WITH_DOMAINS},
    "validation.studies.gear_root.solving": [f"{_WRAPPERS}.gear_root"],
    **_within("validation.studies.part", assembling="assembly", building="definition"),
    **_within("validation.studies.part", tables="tables body_tables table_types"),
    **_within("validation.studies.part", selecting="boundary_selection", showing="preview"),
}
"""Each released module, and the modules that now hold its names. Those may have moved on in their turn."""

RENAMED: dict[str, dict[str, str]] = {
    "validation.papers.records": {"Row": "AuditRow", "Solved": "ResultsByCase", "number": "printed_number"},
    "validation.profiles.loading": {"Profile": "LoadedProfile"},
    "validation.sweep.fitted": {"Solved": "SweptCase"},
    "validation.sweep.rows": {"Row": "CaseRow", "Rows": "CaseRows"},
    "meshes.process": {"Child": "Worker"},
    "meshes.helpers": {"Helpers": "WorkerPool", "MESHERS": "GMSH_WORKERS"},
    "meshes.middle_nodes": {"add_middle_nodes": "add_midside_nodes"},
    "fem.contact": {"Carriage": "RigidBodyMotion"},
    "fem.contact.problem": {"Carriage": "RigidBodyMotion"},
    "fem.contact.line_pressure": {"patch_peak": "narrow_patch_peak"},
    "fem.shakedown": {"Needs": "RequiredYieldStress"},
    "fem.surface": {"Gauges": "SurfaceStrainSamples"},
    "fem.parts.curved.solving": {"Pressed": "Indentation"},
    "fem.parts.gear_pair.mating": {"Stance": "Pose", "Facing": "ToothPair"},
    "fem.parts.gear_pair.planning": {"Plan": "MeshPlan"},
    "fem.parts.gear_pair.rolling": {"Touch": "ToothContact"},
    f"{_PART}.grading": {"Roughness": "ErrorIndicator", "rough_zones": "error_zones"},
    f"{_PART}.loading": {"Loading": "NodalLoads", "loadings_of": "nodal_loads_of"},
    f"{_PART}.model": {"Hold": "BoundaryCondition", "Touch": "ContactPair", "Gauge": "Probe"},
    f"{_PART}.piloting": {"Graded": "AdaptedMesh", "graded": "adapt_mesh"},
    f"{_PART}.setting_up": {
        "Held": "Constraint",
        "held_in_place": "supported_problem",
        "held_against_twist": "twist_constraints",
        "held_against_bending": "bending_constraints",
    },
    f"{_PART}.sharp": {"Sharp": "PossibleSingularity", "sharp_places": "possible_singularities"},
    f"{_PART}.solving": {"Solved": "PartSolution"},
    f"{_PART}.surfaces": {"Sampled": "BoundarySamples"},
    f"{_PART}.watching": {"Watch": "QuantityTracker", "Suspect": "SingularityTest"},
    "validation.core.sketch_marks": {
        "Holding": "SupportMark",
        "Loading": "LoadMark",
        "holdings": "support_marks",
        "loadings": "load_marks",
    },
    "validation.core.study": {"CaseFamily": "Domain"},
    **{f"{study}.random_cases": {"FAMILIES": "DOMAINS"} for study in _WITH_DOMAINS},
    "validation.report.drawers": {"DRAWERS": "PICTURE_WORKERS"},
    "validation.studies._wheel.fates": {"fate_tables": "regime_tables"},
    "validation.studies._wheel.yielding": {"NeedsOf": "RequiredYieldStressOf"},
    "validation.studies.part.model": {"Measured": "MeasuredPart"},
}
"""By released module: its names that have changed, and what each is called now."""

REWORDED_IN = (f"{_PART}.", "validation.studies.part.")
REWORDED = {
    "gauge": "probe",
    "gauges": "probes",
    "held": "constraints",
    "hold": "support",
    "holds": "supports",
    "roughness": "indicators",
    "suspects": "singularity_tests",
    "touch": "pair",
    "touches": "contact_pairs",
    "watches": "trackers",
}
"""The released arguments and attributes of the packages `REWORDED_IN`, and what each is called now."""

PROGRAMS: dict[str, list[str]] = {
    "validation.__main__": [],
    "validation.evidence.__main__": ["error-bars"],
    "validation.formula_page": ["formulas"],
}
"""Released modules that `python -m` runs, and the `verifem` command that each stands for."""
