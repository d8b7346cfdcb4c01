"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    "P, R": "normal force; rolling radius",
    "p, p_0": "pressure, and its peak",
    "a, b": "the patch's semi-axes along and across the rail",
    "a_y, g_y": "the patch's half length, and the unloaded gap, at a place across the rail",
    r"\delta, x": "approach of the bodies; distance along the rail",
}
