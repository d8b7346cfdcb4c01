"""The one exception that means the user's input is at fault."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy; the command line exits with status 2."""


@contextmanager
def about(place: str) -> Iterator[None]:
    """A ValueError from the block becomes an InputError that first names the file or key."""
    try:
        yield
    except ValueError as error:
        raise InputError("\n".join(f"{place}: {line}" for line in str(error).split("\n"))) from error


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A remedy for a misspelt name: the nearest choice, or else all of them.

    >>> suggestion("teth", ["teeth", "module"])
    "did you mean 'teeth'?"
    >>> suggestion("rail_diameter", ["rail_radius"])
    "did you mean 'rail_radius'? Then halve the value"
    """
    names = list(choices)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    if (as_radius := word.lower().replace("diameter", "radius")) in names:
        nearest = [as_radius]
    if not nearest:
        return "choose from " + ", ".join(names)
    for typed, meant, advice in (("diam", "radi", "halve"), ("radi", "diam", "double")):
        if typed in word.lower() and meant in nearest[0] and typed not in nearest[0]:
            return f"did you mean '{nearest[0]}'? Then {advice} the value"
    return f"did you mean '{nearest[0]}'?"
