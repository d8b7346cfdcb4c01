"""The output folder and the names in it."""

import re
from pathlib import Path

from validation.core.errors import InputError


def slug(*names: str) -> str:
    """A name that is safe as a file name and as an HTML id."""
    return re.sub(r"[^\w-]+", "-", "-".join(names)).strip("-")[:120]


def make_folder(out: Path) -> None:
    """Called before any solve, so that a bad --out costs no work."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        (out / ".writable").touch()
        (out / ".writable").unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"--out {out}: cannot write there ({error.strerror}); choose another folder") from error


def write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8", errors="replace", newline="\n")
