"""A workbook can show a bare 5 as "5.0 kN", through the cell's number format. What the user sees is what they mean."""

import re

# Quoted text, a currency sign, other brackets, an escaped character, padding, and then any one character
_TOKEN = re.compile(r'"([^"]*)"|\[\$([^]-]*)[^]]*]|\[[^]]*]|\\(.)|[_*].|(General|E[-+]|.)', re.S | re.I)
_PLACEHOLDER = re.compile(r"[0#?]|General|E[-+]", re.I)
_CONDITION = re.compile(r"\[[<>=]")


class Shown(float):
    """A stored number, with the number and the text before and after it that its format shows."""

    shown: float
    before: str
    after: str


def as_shown(value: float, number_format: str) -> float:
    """The value, as `Shown` if the format adds text to it. Raises ValueError if the text depends on a condition.

    >>> cell = as_shown(5000, '0.0," kN"')
    >>> cell.shown, cell.after
    (5.0, 'kN')
    """
    tokens = _section(number_format, negative=value < 0)
    digits = [place for place, (text, is_literal) in enumerate(tokens) if not is_literal and _PLACEHOLDER.match(text)]
    if not digits:
        return value
    before, after = tokens[: digits[0]], tokens[digits[-1] + 1 :]
    cell = Shown(value)
    thousands = after.count((",", False))  # each comma after the digits shows the number a thousand times smaller
    percents = tokens.count(("%", False))
    cell.shown = value * 100**percents / 1000**thousands
    cell.before, cell.after = ("".join(text for text, _ in part).strip(" \xa0,.()-+=") for part in (before, after))
    if cell.after and _CONDITION.search(number_format):
        raise ValueError("has a number format whose unit depends on its size; type the unit into the cell or header")
    return cell if cell.before or cell.after else value


def _section(number_format: str, negative: bool) -> list[tuple[str, bool]]:
    """The texts of the part of a format that applies, each with whether it is quoted or escaped."""
    sections: list[list[tuple[str, bool]]] = [[]]
    for quoted, currency, escaped, plain in _TOKEN.findall(number_format):
        if plain == ";":
            sections.append([])
        else:
            sections[-1].append((quoted + currency + escaped + plain, not plain))
    return sections[1 if negative and len(sections) > 1 else 0]
