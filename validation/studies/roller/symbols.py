"""What the symbols in the typeset equations mean."""

SYMBOLS = {
    "P": "force for each unit of length",
    "P_c": "splitting load: above it each contact has two peaks",
    r"\gamma": "angle of a peak from the load axis",
    "R_1, R_2": "radius of the roller, and of the seat",
    "p_j, c_{ij}": "pressure on sector j; the change of curvature that a unit of it makes in sector i",
    "j": "number of a sector",
    "D, a": "bending stiffness and mean radius of a layer",
    r"\kappa": "the change of curvature that lays the ring on its seat",
    "p_0, E^*": "peak pressure; contact modulus of roller and seat",
    r"\sigma, r": "hoop stress, and its radius",
    "A, B": "Lamé's constants of integration",
}
