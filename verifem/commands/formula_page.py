"""`verifem formulas`: the manual's page of formulas, from the studies' declarations."""

import importlib
import inspect
import re
import sys
from collections.abc import Sequence

from validation.core.grid import Grid
from validation.report.formats import as_markdown
from validation.studies import all_studies
from verifem.commands.describe import formula_table

_HEAD = """# Formulas

Generated from the studies' declarations by `verifem formulas > docs/formulas.md`; do not edit.

The reading says how sure we are of a formula. *printed*: legible in the source. *reconstructed*: restored from a
damaged copy. *second-hand*: not read in the source itself. *derived*: worked out from theory. Outside its range a
formula is computed all the same, and flagged.

A formula *estimates* each quantity that it gives, unless the table calls it [a rating, or not claimed](claims.md).
Titles, volumes and pages of sources that we did not have at hand are recalled, so check them before you cite them.
"""
PAPER_MODULES = {
    "Crane wheels": ["crane_wheel.handbooks", "crane_wheel.rolling_friction"],
    "Roller": ["roller.ring", "roller.stresses", "roller.sectors"],
    "Clutch": ["clutch.wedge"],
    "V-belt": ["v_belt.equations"],
}
"""The modules of `analytic` that hold each paper's numbered equations."""
_NUMBERS = re.compile(r"(?:\A|paper's (?:sum |system )?)\((\d+a?)\)(?: and \((\d+)\))?")


def numbered_equations(modules: Sequence[str]) -> dict[str, list[str]]:
    """The public functions whose docstrings give each equation's number."""
    found: dict[str, list[str]] = {}
    for module in (importlib.import_module(f"analytic.{name}") for name in modules):
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and not name.startswith("_"):
                text = " ".join((function.__doc__ or "").split())
                for number in {number for pair in _NUMBERS.findall(text) for number in pair if number}:
                    found.setdefault(number, []).append(f"{module.__name__}.{name}")
    return dict(sorted(found.items(), key=lambda item: (int(item[0].rstrip("a")), item[0])))


def formula_page() -> str:
    parts = [_HEAD]
    for study in (study for study in all_studies() if study.formulas and not study.fingerprint):
        grid = formula_table(study)
        parts.append(as_markdown(Grid(grid.columns, grid.rows, f"{study.name}: {study.title}")))
    rows = [
        [paper, f"({number})", ", ".join(functions)]
        for paper, modules in PAPER_MODULES.items()
        for number, functions in numbered_equations(modules).items()
    ]
    note = "Each docstring gives the equation and its units. The gear paper's are in analytic.gear.broken_sections."
    parts.append(as_markdown(Grid(["Paper", "Equation", "Function"], rows, "The papers' numbered equations", note)))
    return "\n".join(parts)


def formulas() -> int:
    sys.stdout.buffer.write(formula_page().encode())
    return 0
