"""Keeps a sweep's pictures from one run to the next, as long as all that they show is the same."""

import hashlib
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from validation.core.record import Record
from validation.report.files import write
from validation.report.page import Picture
from validation.sweep.engine import Sweep

Drawn = tuple[list[Picture], list[tuple[str, str]]]
"""The pictures of the page; and the file and caption of each summary chart."""
_DRAWING_CODE = "report", "sweep", "core"
_FOLDERS = "pictures", "summary"


class _Index(Record):
    """`files` has a digest of each, so that one which was deleted or edited is drawn again."""

    key: str
    pictures: list[tuple[str, str, bool]]
    charts: list[tuple[str, str]]
    files: dict[str, str]


def drawn_once(sweep: Sweep, out: Path, draw: Callable[[], Drawn]) -> Drawn:
    path, key = out / ".drawn", _key(sweep)
    try:
        index = _Index.model_validate_json(path.read_bytes())
        if (index.key, index.files) == (key, _digests(out)):
            pictures = [Picture(out / "pictures" / Path(name).name, text, wide) for name, text, wide in index.pictures]
            return pictures, index.charts
    except (OSError, ValueError):
        pass
    pictures, charts = draw()
    listed = [(picture.path.name, picture.caption, picture.wide) for picture in pictures]
    write(path, _Index(key=key, pictures=listed, charts=charts, files=_digests(out)).to_json())
    return pictures, charts


def _key(sweep: Sweep) -> str:
    settings = sweep.plan.file.settings
    digest = hashlib.sha256(repr([version("matplotlib"), sweep.plan.rows.names, settings.sweep, settings.map]).encode())
    for case in sweep.solved:
        digest.update(f"{case.result.model_dump_json()}{case.position}".encode())
    for folder in _DRAWING_CODE:
        for source in sorted((Path(__file__).parents[1] / folder).glob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()


def _digests(out: Path) -> dict[str, str]:
    files = [path for folder in _FOLDERS for path in sorted((out / folder).glob("*")) if path.is_file()]
    return {path.relative_to(out).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}
