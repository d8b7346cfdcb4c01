"""Copies the current tables and a few pictures of a full report into the repository: publish.py OUT REPORTS."""

import shutil
import sys
from pathlib import Path

from validation.report.html import compact_png

TABLES = ["summary.md", "findings.md", "errors.md", "papers.md"]
PICTURES = [
    "gear-root-z025-solid",
    "gear-root-z025-face",
    "gear-root-z025-root",
    "gear-root-z025-fillet",
    "gear-pair-z20-40-mesh",
    "gear-pair-z20-40-error",
    "wheel-rail-line-paper-section",
    "wheel-rail-point-paper-cut",
    "curved-contact-flattened-sphere-plastic",
    "curved-contact-flattened-sphere-load",
    "roller-two-layers-layers",
    "wheel-rail-profiles-cone-across-arcs-patch",
    "stick-slip-carter-traction",
]


def publish(out: Path, reports: Path) -> None:
    for name in TABLES:
        shutil.copy(out / name, reports / name)
    (reports / "pictures").mkdir(exist_ok=True)
    for name in PICTURES:
        (reports / "pictures" / f"{name}.png").write_bytes(compact_png(out / "pictures" / f"{name}.png"))


if __name__ == "__main__":
    publish(*map(Path, sys.argv[1:3]))
