"""What the symbols in the typeset equations mean."""

from validation.studies._wheel.symbols import HANDBOOK_SYMBOLS

SYMBOLS = {
    **HANDBOOK_SYMBOLS,
    "E^*": "their contact modulus",
    "B, b": "length of the line of contact; half-width of the patch",
    "R": "radius of the wheel, or the effective radius of two cylinders",
}
