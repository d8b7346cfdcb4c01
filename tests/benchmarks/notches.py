"""All notches against NGSolve, as Markdown: python tests/benchmarks/notches.py > FILE"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))

from parts import NOTCHES, notch

from _verifem_workers.batch import run_all
from _verifem_workers.host import default_jobs
from validation.core.grid import Grid
from validation.report.formats import as_markdown
from validation.report.sentences import span_in_percent

FORMULAS = {"peterson": "Peterson or Roark", "din743": "DIN 743", "tipton": "Tipton"}


def main():
    by_case = {row["case"]: [] for row in NOTCHES}
    for row, found in run_all(notch, NOTCHES, default_jobs()):
        if isinstance(found, Exception):
            raise found
        by_case[row["case"]].append((float(row["factor"]), *found))
    checks, errors = [], []
    for case, found in by_case.items():
        worst = max(abs(value / factor - 1) for factor, _, value, _ in found)
        covered = sum(abs(value - factor) <= uncertainty for factor, _, value, uncertainty in found)
        widest = max(uncertainty / value for *_, value, uncertainty in found)
        checks.append([case, str(len(found)), f"{100 * worst:.3f}", str(covered), f"{100 * widest:.2f}"])
        entries = [entry for _, result, *_ in found for entry in result.formulas if entry.in_range]
        ends = [[end for entry in entries if entry.id == name for end in entry.error_range] for name in FORMULAS]
        errors.append([case, *(span_in_percent([min(some), max(some)]) if some else "" for some in ends)])
    print("# Notches\n\nWritten by `python tests/benchmarks/notches.py`, from the bundled cases of the study `part`.\n")
    note = "D/d is 1.1 to 2 and r/d 0.02 to 0.2; only cases within a formula's range count. A negative error is unsafe."
    print(as_markdown(Grid(["Case", *FORMULAS.values()], errors, "Errors of the handbooks' factors", note)))
    columns = ["Case", "Rows", "Largest difference [%]", "Covered by our error bar", "Widest error bar [%]"]
    print(as_markdown(Grid(columns, checks, "Our values against NGSolve at order 6")))


if __name__ == "__main__":
    main()
