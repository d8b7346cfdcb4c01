"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    "T, Q": "torque, axial force",
    "x, y": "place along the axis, and radius of the face there",
    r"\alpha, l_g": "slope of the face to the axis; length of its tangent to the axis",
    r"\Phi": "wedge factor",
    "f, f_j, f_v": "coefficient of friction; that times the journal factor; its local effective value",
    "p, A": "pressure, and area of the face",
    "r, R": "least and largest radius of the face",
    "c_0, c_1, c_2": "fitted coefficients",
}
