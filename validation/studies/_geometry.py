"""Turns a fault in a case's geometry into the user's error."""

from collections.abc import Iterator
from contextlib import contextmanager

from meshes.mesh import GeometryError
from validation.core.errors import InputError


@contextmanager
def as_input_errors() -> Iterator[None]:
    """Much that is wrong with a part shows only once it is meshed."""
    try:
        yield
    except GeometryError as error:
        raise InputError(str(error)) from error
