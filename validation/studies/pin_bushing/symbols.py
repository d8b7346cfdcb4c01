"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    "Q": "force for each unit of length",
    "R, c": "the pin's radius; the radial clearance, negative in a press fit",
    "p_0": "peak pressure",
    r"\alpha, t": "half of the arc in contact; the tangent of half of that",
    "E^*": "contact modulus",
    r"E_1, \nu_1, E_2, \nu_2": "modulus and Poisson's ratio of the pin, and of the bushing",
}
