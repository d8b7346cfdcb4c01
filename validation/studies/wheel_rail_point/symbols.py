"""What the symbols in the typeset equations mean."""

from validation.studies._wheel.symbols import HANDBOOK_SYMBOLS

SYMBOLS = {
    **HANDBOOK_SYMBOLS,
    "R, R_1": "radius of the wheel, and of the rail's crown",
    "a, b": "semi-axes of the patch along and across the rail",
    r"n_p, K, \alpha_n": "tabulated coefficients of the ratio of the radii",
}
