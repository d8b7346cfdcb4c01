"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    r"P, \mu": "normal force; coefficient of friction",
    r"\tau": "traction ratio: the tangential force over the limit of friction",
    "s": "stuck share of the patch",
    r"\xi, \delta": "creepage in rolling; shift from rest",
    "a, b, R": "semi-axes of the patch along and across the rail; effective radius",
    r"G, \nu": "shear modulus, Poisson's ratio",
    r"\beta": "Dundurs' measure of how unlike the materials are",
    r"\Phi, C_{11}": "factors of the patch's shape",
}
