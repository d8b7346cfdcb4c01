"""`verifem show`: a case's model, drawn and listed, without solving it."""

from pathlib import Path

from validation.core.body_table import body_table
from validation.core.errors import InputError
from validation.loading import load_case_file
from validation.report.files import make_folder, slug
from validation.report.preview import boundary_table, write_preview
from validation.sweep.plan import first_case
from verifem.commands.messages import tell, warn
from verifem.commands.terminal import show


def show_case(path: Path, out: Path | None) -> int:
    case = first_case(load_case_file(path))
    study = case.study
    if study.preview is None:
        raise InputError(
            f"{path}: the study {study.name} declares no preview; `verifem run` sketches it once it is solved"
        )
    out = out or Path("out") / slug(case.name)
    make_folder(out)
    preview = study.preview(case.parameters)
    dimensions = study.dimensions(case.parameters, preview.problem.bodies)
    bodies = body_table(study.bodies_of(case.parameters))
    show([bodies, boundary_table(preview)])
    warn(study.warnings(case.parameters))
    for written in write_preview(case.settings.title or case.name, preview, dimensions, study.up, out, [bodies]):
        tell(f"Wrote {written}")
    if preview.fault:
        raise InputError(f"{path}: {preview.fault}")
    return 0
