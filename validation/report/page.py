"""One case's part of a report."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from validation.core.figures import Chart, Scene
from validation.core.result import Result
from validation.inputs.case import Case
from validation.runner import Outcome


@dataclass(frozen=True)
class Picture:
    path: Path
    caption: str
    wide: bool = False


@dataclass(frozen=True, eq=False)
class Page:
    """`scenes` are the pictures still to be rendered."""

    result: Result
    model: str = ""
    pictures: Sequence[Picture] = ()
    scenes: Sequence[tuple[Scene, Path]] = field(default_factory=list)


def slug(*names: str) -> str:
    """A name that is safe as a file name and as an HTML id."""
    return re.sub(r"[^\w-]+", "-", "-".join(names)).strip("-")[:120]


def prepare_page(case: Case, outcome: Outcome, out: Path, pictures: bool) -> Page:
    """Write the case's fields and charts under `out`, while its finest solution is at hand."""
    result, finest, stem = outcome.result, outcome.finest, slug(case.study.name, case.name)
    if finest is None:
        return Page(result)
    from validation.report.fields import write_fields

    for deformed in finest.bodies:
        write_fields(deformed, out / "fields" / f"{slug(stem, deformed.body.name)}.vtu")
    model = case.study.model(case.parameters)
    if not pictures:
        return Page(result, model)
    from validation.report.charts import draw_chart, draw_convergence

    shown, scenes = [], []
    for figure in case.study.figures(case.parameters, finest):
        shown.append(Picture(out / "pictures" / f"{stem}-{figure.name}.png", figure.caption))
        if isinstance(figure, Chart):
            draw_chart(figure, shown[-1].path)
        else:
            scenes.append((figure, shown[-1].path))
    if result.fem:
        caption = "Convergence under refinement of the whole mesh."
        shown.append(Picture(out / "pictures" / f"{stem}-convergence.png", caption, wide=len(result.fem) > 2))
        draw_convergence(result, shown[-1].path)
    return Page(result, model, shown, scenes)
