"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    r"s, \sigma_{lim}": "safety factor; fatigue limit [MPa]",
    r"\sigma_t, \sigma_b, \sigma_V": "useful, bending and centrifugal stress [MPa]",
    r"P, \omega, u": "power [W], speed of the smaller pulley [rad/s], ratio",
    "l, V": "the belt's length [m] and speed [m/s]",
    "A, b_0": "its area [mm²] and pitch width [mm]",
    "d_1": "diameter of the smaller pulley [mm]",
    "z, C_z": "number of belts; factor for their uneven shares",
    r"\varphi": "traction coefficient: the difference of the two tensions over their sum",
}
