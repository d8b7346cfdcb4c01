"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    "P, P_c": "force, and that at first yield",
    "p_0, S": "peak pressure; the rise of the force with the approach",
    "a, b": "semi-axes of the patch",
    r"R, \alpha": "effective radius; the ratio of the two",
    r"\delta, \delta_r, w": "approach; what remains of it; its ratio to that at first yield",
    "E, E_c, E_2": "plane-strain moduli: with a bar the effective one; the coating's; its base's",
    "t, M, I_0": "the coating's thickness, its modulus when confined, and Gao's weight of it",
    r"F, \chi": "the force over Hertz's; Hertz's radius at this approach over the thickness",
    "H": "hardness over the peak pressure at first yield; it falls as the patch grows",
}
