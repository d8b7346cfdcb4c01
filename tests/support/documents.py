"""Opens what the product writes as its readers would: LaTeX in pdflatex, and the page in Chromium."""

import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")
needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="pdflatex or pdftotext is not installed"
)


def compiled(path):
    """The text of the PDF. Fails on any error, overfull box or missing glyph."""
    for _ in range(2):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True)
        log = path.with_suffix(".log").read_text(errors="replace")
        assert done.returncode == 0, log[-1500:]
    assert re.findall(r"^(?:Overfull|Missing character).*\n.*", log, re.MULTILINE) == []
    return text_of(path.with_suffix(".pdf"))


def text_of(pdf):
    return subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True)


@contextmanager
def opened(path, width=1280, height=800):
    """Offline. Fails on any console message, script error, dialog, request to the network or broken picture."""
    playwright = pytest.importorskip("playwright.sync_api")
    faults = []
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM).new_page(
            offline=True, viewport={"width": width, "height": height}
        )
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
        page.goto(path.as_uri())
        assert page.evaluate("[...document.images].filter(image => !image.naturalWidth).length") == 0
        yield page
    assert faults == []
