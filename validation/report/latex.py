"""Tables that fit the page and break across pages, and a document that holds them."""

from collections.abc import Iterable, Sequence
from importlib.resources import files

from validation.core.grid import Grid
from validation.report.formats import is_numeric
from validation.report.latex_text import latex_text, spelled_out

# Widths are in letters of a table's type. The narrowest usual text, that of the article class, holds this many.
_LINE = 80
_BETWEEN_COLUMNS = 2
_WIDE_LETTER = 1.35  # capitals, signs and other scripts, beside an ordinary letter
_WIDEST_LETTER = 2.7  # W, Щ or @
_LONGEST_WORD = 16  # that a column makes room for; longer ones break
_LONGEST_CELL = 600  # characters, since a row cannot break across pages
_LONGEST_CAPTION = 300
_WORD_IN_A_LINE = 24  # letters; a longer word in a caption or a note may break


def template(name: str) -> str:
    return (files("validation.report") / "templates" / name).read_text(encoding="utf-8")


def table_file(grids: Iterable[Grid]) -> str:
    """To be input into any document that has the package booktabs."""
    return "\n".join([template("tables.tex"), *map(as_latex, grids)])


def main_file(title: str, figures: Sequence[tuple[str, str]], tables: str, pages: Sequence[str] = ()) -> str:
    """A whole document: the `figures`, each a path and a caption, the file of `tables`, and files of one page each."""
    body = [rf"\section*{{{prose(title)}}}", ""]
    for path, caption in figures:
        picture = rf"\includegraphics[width=\linewidth,height=0.8\textheight,keepaspectratio]{{{path}}}"
        body += [
            r"\begin{figure}[!htbp]",
            r"\centering",
            picture,
            rf"\caption{{{prose(caption)}}}",
            r"\end{figure}",
            "",
        ]
    body += [r"\clearpage"] * bool(figures) + [rf"\input{{{tables}}}"]
    body += [rf"\clearpage\input{{{page}}}" for page in pages]
    return "\n".join(
        [template("preamble.tex"), template("tables.tex"), r"\begin{document}", *body, r"\end{document}", ""]
    )


def prose(text: str, longest: int = _LONGEST_CAPTION) -> str:
    return latex_text(_shortened(text, longest), _WORD_IN_A_LINE)


def _shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def as_latex(grid: Grid, environment: str = "verifemtable") -> str:
    """One table, by default in the environment that `table_file` defines."""
    widths, count = _column_widths(grid), len(grid.columns)
    sides = [r"\raggedleft" if is_numeric(grid, column) else r"\raggedright" for column in range(count)]

    def row(cells: Sequence[str]) -> str:
        if grid.is_heading(cells):
            return rf"\verifemheading{{{count}}}{{{prose(cells[0])}}}"
        texts = [_cell(cell, width) for cell, width in zip(cells, widths, strict=True)]
        return " & ".join(f"{side} {text}" for side, text in zip(sides, texts, strict=True)) + r" \tabularnewline"

    shares = [int(1000 * width / sum(widths)) / 1000 for width in widths]
    columns = "".join(rf"p{{{share}\verifemwidth}}" for share in shares)
    lines = [
        rf"\begin{{{environment}}}{{{count}}}{{@{{}}{columns}@{{}}}}{{{prose(grid.title)}}}{{{row(grid.columns)}}}",
        *map(row, grid.rows),
        rf"\end{{{environment}}}",
        rf"\verifemnote{{{latex_text(grid.note, _WORD_IN_A_LINE)}}}",
    ]
    return "\n".join([*lines, ""])


def _cell(text: str, width: float) -> str:
    """A word that may not fit is allowed to break."""
    words = spelled_out(_shortened(text, _LONGEST_CELL)).split(" ")
    if all(_width(word) <= width for word in words):
        return latex_text(" ".join(words))
    return " ".join(latex_text(word, int(_width(word) > width)) for word in words)


def _width(text: str) -> float:
    def of_letter(char: str) -> float:
        is_narrow = char.isascii() and char not in "mw+" and not char.isupper()
        return _WIDEST_LETTER if char in "MW@%…—ЖШЩЮФЫжшщюМÆŒ‰№" else 1 if is_narrow else _WIDE_LETTER

    return sum(map(of_letter, text))


def _column_widths(grid: Grid) -> list[float]:
    """Each gets room for its longest word, and what is left goes to those with longer cells."""
    room = _LINE - _BETWEEN_COLUMNS * (len(grid.columns) - 1)
    least, most = [], []
    for number, name in enumerate(grid.columns):
        cells = [spelled_out(cell[:_LONGEST_CELL]) for cell in grid.cells(number)]
        unbroken = cells if is_numeric(grid, number) else [word for cell in cells for word in cell.split()]
        least.append(min(max(map(_width, ["00", *name.split(), *unbroken])), _LONGEST_WORD))
        most.append(max(least[-1], min(max(map(_width, [name, *cells])), room)))
    spare, wanted = room - sum(least), sum(most) - sum(least)
    granted = min(max(spare / wanted, 0), 1) if wanted else 0
    widths = [low + granted * (high - low) for low, high in zip(least, most, strict=True)]
    return [width * room / sum(widths) for width in widths]
