"""The symbols that the handbooks' equations share."""

HANDBOOK_SYMBOLS = {
    "P": "force on the wheel",
    "p_0": "peak pressure",
    r"\sigma": "the contact stress, as a handbook or standard means it",
    "E": "mean modulus of the two bodies",
    "K_T, K_K, K_D, K_H": "factors for rail joints, tangential force, dynamics and uneven load",
    "Y, C, S": "yield stress; factors of the patch's shape: for a line 1.79 and 4, for a circle 1.61 and 4.675",
    "k": "rolling arm: the moment of the pressure on the leading half, over the force",
}
