"""The small font must not show: a PDF looks as it does with the whole one."""

import shutil
import subprocess

import pytest

from validation.report import charts
from validation.report.fonts import quick_font


def drawn(path, text):
    with charts.drawing(path) as figure:
        figure.add_subplot().set_title(text, weight="bold")
        figure.axes[0].set_xlabel(text)
    return quick_font(figure), subprocess.check_output(["pdftoppm", "-r", "100", path.with_suffix(".pdf")])


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs poppler-utils")
@pytest.mark.parametrize(("text", "is_common"), [("AVATAR offline σ ≤ −5 N·mm²", True), ("Напруження", False)])
def test_a_pdf_is_the_same_in_either_font(tmp_path, monkeypatch, text, is_common):
    settings, quick = drawn(tmp_path / "quick.png", text)
    monkeypatch.setattr(charts, "quick_font", lambda _: {})
    assert bool(settings) == is_common
    assert quick == drawn(tmp_path / "whole.png", text)[1]
