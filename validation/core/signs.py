"""Formulas whose sign is opposite to that of the FE value. A handbook often gives only the size."""


def is_opposite(error: float) -> bool:
    """From the relative error (formula - FE) / FE."""
    return error < -1


def error_in_size(error: float) -> float:
    """(|formula| - |FE|) / |FE|, from the relative error.

    >>> error_in_size(-2.0), error_in_size(-1.5), error_in_size(0.25)
    (0.0, -0.5, 0.25)
    """
    return -2 - error if is_opposite(error) else error
