"""A small copy of the charts' font, for their PDF files.

matplotlib cuts the whole font down to the letters of each PDF, which takes longer than drawing the chart. So the common
letters are cut out once, and kept in matplotlib's own cache.
"""

import os
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, FontProperties, findfont, fontManager
from matplotlib.text import Text

_FAMILY = "verifem common letters"
_WEIGHTS = "normal", "bold"
_ASCII_AND_LATIN, _GREEK = [*range(0x20, 0x7F), *range(0xA0, 0x100)], range(0x391, 0x3CA)
_COMMON = "".join(map(chr, [*_ASCII_AND_LATIN, *_GREEK])) + "\n−–…≤≥→’"


def quick_font(figure: Figure) -> dict[Any, Any]:
    """The settings that choose the small font, if it serves all of the figure's text."""
    texts = figure.findobj(Text)
    is_upright = all(text.get_fontweight() in _WEIGHTS and text.get_fontstyle() == "normal" for text in texts)
    is_common = {*"".join(text.get_text() for text in texts)} <= {*_COMMON} - {"$"}  # mathematics has its own fonts
    return {"font.sans-serif": [_FAMILY]} if is_upright and is_common and all(map(_is_installed, _WEIGHTS)) else {}


@cache
def _is_installed(weight: str) -> bool:
    whole = Path(findfont(FontProperties(family="DejaVu Sans", weight=weight)))
    version = zlib.crc32(whole.read_bytes() + _COMMON.encode())
    path = Path(matplotlib.get_cachedir(), f"verifem-{version:x}.ttf")
    try:
        if not path.exists():
            _cut(whole, path)
    except OSError:
        return False
    fontManager.ttflist.append(FontEntry(fname=str(path), name=_FAMILY, weight=weight, size="scalable"))
    return True


def _cut(whole: Path, path: Path) -> None:
    from fontTools import subset

    options = subset.Options(glyph_names=True, recommended_glyphs=True, notdef_outline=True)
    options.drop_tables += ["FFTM", "MATH"]
    font, cutter = subset.load_font(str(whole), options), subset.Subsetter(options)
    cutter.populate(text=_COMMON)
    cutter.subset(font)
    unfinished = path.with_suffix(f".{os.getpid()}")  # other workers may be reading the path
    font.save(unfinished)
    unfinished.replace(path)
