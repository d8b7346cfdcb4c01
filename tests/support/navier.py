"""A bonded layer under a wave of pressure, from Airy's function in each material. It shares nothing with `analytic`."""

import numpy as np


def _fields(wavenumber, depth, thickness, modulus, ratio):
    """(field, term): σzz, σxz, u, w and σxx of the four solutions, of which the last two grow with the depth."""
    terms = []
    for sign, origin in ((-1, 0), (1, thickness)):
        rate, z = sign * wavenumber, depth - origin
        orders = np.arange(4)
        terms.append(rate**orders * np.exp(rate * z))
        terms.append(wavenumber * (rate**orders * z + orders * rate ** (orders - 1.0)) * np.exp(rate * z))
    value, slope, bend, third = np.transpose(terms)
    softness = (1 - ratio**2) / modulus
    along = softness / wavenumber * (bend + ratio / (1 - ratio) * wavenumber**2 * value)
    down = softness / wavenumber**2 * (third - (2 - ratio) / (1 - ratio) * wavenumber**2 * slope)
    return np.array([-(wavenumber**2) * value, wavenumber * slope, along, down, bend])


def unit_wave(wavenumber, thickness, layer, base):
    """The surface's sinking; and σzz, σxz, and σxx in the layer and in the base, at the bond. Materials are (E, ν)."""
    top, bottom = (_fields(wavenumber, depth, thickness, *layer) for depth in (0, thickness))
    below = _fields(wavenumber, 0, 0, *base)[:, :2]
    matrix = np.block([[top[:2], np.zeros((2, 2))], [bottom[:4], -below[:4]]])
    terms = np.linalg.solve(matrix, [-1, 0, 0, 0, 0, 0])
    at_the_bond = bottom @ terms[:4]
    return top[3] @ terms[:4], at_the_bond[0], at_the_bond[1], at_the_bond[4], below[4] @ terms[4:]
