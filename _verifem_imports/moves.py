"""The one table of moves. Released import paths keep working through it; new code uses none of them."""


def _into(package: str, new_package: str, names: str) -> dict[str, list[str]]:
    """Modules that kept their names in another package."""
    return {f"{package}.{name}": [f"{new_package}.{name}"] for name in names.split()}


def _study(name: str, modules: str) -> dict[str, list[str]]:
    """A study that was one module and is a folder."""
    package = f"validation.studies.{name}"
    return {package: [f"{package}.{module}" for module in modules.split()]}


_PROFILES = "validation.studies.wheel_rail_profiles.readers"

MOVED: dict[str, list[str]] = {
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
    "validation.workers": ["validation.workers", "meshes.process", "meshes.helpers"],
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
}
"""Each released module, and the modules that now hold its names."""

RENAMED: dict[str, dict[str, str]] = {
    "validation.papers.records": {"Row": "AuditRow", "Solved": "ResultsByCase", "number": "printed_number"},
    "validation.profiles.loading": {"Profile": "LoadedProfile"},
    "validation.sweep.fitted": {"Solved": "SweptCase"},
    "validation.sweep.rows": {"Row": "CaseRow", "Rows": "CaseRows"},
}
"""By released module: names that meant two things, and what each is called now."""

PROGRAMS: dict[str, list[str]] = {
    "validation.__main__": [],
    "validation.evidence.__main__": ["error-bars"],
    "validation.formula_page": ["formulas"],
}
"""Released modules that `python -m` runs, and the `verifem` command that each stands for."""
