"""Users' values into the suite's units. Pint is used here and nowhere else, and only when a value carries a unit."""

import math
import re
from functools import cache
from typing import Any

_SPACED_THOUSANDS = r"[1-9]\d{0,2}(?:[\s'’]\d{3})+(?:[.,]\d+)?(?!\d)"
_NUMBER_AND_UNIT = re.compile(
    rf"([-+]?(?:(?:{_SPACED_THOUSANDS}|[\d.,]*\d[.]?)(?:e[-+]?\d+)?|nan|inf(?:inity)?))\s*(.*)", re.I
)
# Pint evaluates what it parses, so it sees only names, products, quotients and one-digit powers.
_FACTOR = r"(?:[^\W\d]+[²³]?|[°%]|1)(?:(?:\^|\*\*)-?\d)?"
_UNIT = re.compile(rf"/?{_FACTOR}(?:\s*[*/·\s]\s*{_FACTOR}){{0,5}}")
_CYRILLIC = {
    **{"мкм": "um", "мм": "mm", "см": "cm", "м": "m", "Н": "N", "кН": "kN", "МН": "MN", "кгс": "kgf"},
    **{"Па": "Pa", "кПа": "kPa", "МПа": "MPa", "ГПа": "GPa", "Вт": "W", "кВт": "kW", "с": "s", "град": "deg"},
    **{"рад": "rad", "об": "revolution", "мин": "min", "хв": "min"},
}


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("@alias turn = rev")
    registry.define("module = [module] = modules")
    return registry


def convert(value: float, given: str, wanted: str) -> float:
    """A value in the unit `given`, in the unit `wanted`. Raises ValueError if they measure different things.

    >>> convert(4, "cm", "mm"), round(convert(25, "Hz", "rpm"))
    (40.0, 1500)
    """
    if given == wanted:
        return float(value)
    source, target = _unit(given), _unit(wanted)
    root = _registry().get_root_units
    if wanted == "rpm" and root(source)[1] == _unit("1/s"):
        source *= _unit("turn")  # Pint would read 25 Hz as 25 rad/s
    if root(source)[1] != root(target)[1]:  # unlike dimensions, root units tell an angle from a plain number
        remedy = f"give it in {wanted} or a unit of that kind" if wanted else "give a plain number"
        raise ValueError(f"the unit '{given}' has the wrong dimension; {remedy}")
    return float(f"{_registry().Quantity(value, source).to(target).magnitude:.15g}")


def is_unit(text: str) -> bool:
    try:
        _unit(text)
    except ValueError:
        return False
    return True


def _unit(text: str) -> Any:
    latin = re.sub(r"[^\W\d]+", lambda word: _CYRILLIC.get(word[0], word[0]), text.strip())
    latin = re.sub(r"(?<=[a-z])([23])\b", r"^\1", latin)
    try:
        if latin and not (len(latin) < 80 and _UNIT.fullmatch(latin)):
            raise ValueError(latin)
        return _registry().parse_units("1" + latin if latin.startswith("/") else latin)
    except Exception as error:  # Pint's parser raises many kinds
        raise ValueError(f"'{text}' is not a known unit; write it like mm, kN, N/mm or GPa (case matters)") from error


def number_and_unit(text: str) -> tuple[str, str] | None:
    """The digits that a text begins with, and the rest; None if it does not begin with a number."""
    match = _NUMBER_AND_UNIT.fullmatch(re.sub("[−–]", "-", text.strip())) if len(text) < 200 else None
    return None if match is None else (match[1], match[2])


def to_number(value: object, unit: str) -> float:
    """A bare number, or a string with a number and any unit, as a finite float in `unit`.

    >>> to_number("5 kN", "N"), to_number("2,5 cm", "mm")
    (5000.0, 25.0)
    """
    if isinstance(value, str):
        parts = number_and_unit(value)
        if parts is None:
            raise ValueError(
                f"{value[:80]!r} is not a number; write it like 4.5" + (f' or "4.5 {unit}"' if unit else "")
            )
        number = convert(_decimal(parts[0]), parts[1] or unit, unit)
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        raise ValueError(f"{value!r:.80} is not a number; give one number")
    else:
        try:
            number = float(value)
        except (OverflowError, TypeError) as error:
            raise ValueError("is not a number that can be computed with") from error
    if not math.isfinite(number):
        raise ValueError(f"must be a finite number, not {number}".replace("nan", "NaN"))
    return number


def _decimal(text: str) -> float:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError(f"'{text}' is ambiguous; write {text.replace(',', '')} or {text.replace(',', '.')}")
    digits = re.sub(r"[\s'’]", "", text)
    for thousands, point in (",.", ".,"):  # both marks, or one of them twice, leave no doubt
        group = rf"[{thousands}]\d{{3}}"
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(({group})+[{point}]\d+|({group}){{2,}})", digits):
            digits = digits.replace(thousands, "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{text}' is not a number; use one decimal point and no thousands separator") from None
