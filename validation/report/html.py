"""The report as one HTML page that needs nothing but itself."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL import Image

from validation.core.result import Failure, package_versions
from validation.report import tables
from validation.report.formats import is_numeric
from validation.report.page import Page, Picture, slug
from validation.report.tables import Grid


@dataclass(frozen=True)
class Section:
    """A part of the report that belongs to no single case."""

    title: str
    text: str = ""
    grids: Sequence[Grid] = ()
    pictures: Sequence[Picture] = ()


def render_html(
    findings: Grid,
    pages: Sequence[Page],
    sections: Sequence[Section] = (),
    failures: Sequence[Failure] = (),
    warnings: Sequence[str] = (),
) -> str:
    environment = Environment(
        loader=PackageLoader("validation.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(tables=tables, slug=slug, is_numeric=is_numeric, embedded=_embedded)
    studies: dict[str, list[Page]] = {}
    for page in pages:
        studies.setdefault(page.result.study, []).append(page)
    return environment.get_template("report.html.j2").render(
        findings=findings,
        studies=[(name, cases[0].result.study_info, cases) for name, cases in studies.items()],
        sections=sections,
        failures=failures,
        warnings=warnings,
        versions=package_versions(),
    )


def compact_png(path: Path) -> bytes:
    """The picture with a palette, a third of the size."""
    packed = io.BytesIO()
    with Image.open(path) as image:
        image.convert("RGB").quantize(256, dither=Image.Dither.NONE).save(packed, "PNG")
    return packed.getvalue()


def _embedded(path: Path) -> str:
    return "data:image/png;base64," + base64.b64encode(compact_png(path)).decode()
