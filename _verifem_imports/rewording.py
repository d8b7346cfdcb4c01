"""Lets a function or class take the released words for its arguments and attributes."""

import inspect
import sys
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from _verifem_imports.moves import REWORDED, REWORDED_IN

_RELEASED = {new: old for old, new in REWORDED.items()}


def with_released_words(thing: Any) -> Any:
    """A function is wrapped. The classes are changed in place, all at once, since any function may return any."""
    if not getattr(thing, "__module__", "").startswith(REWORDED_IN):
        return thing
    for name in [name for name in sys.modules if name.startswith(REWORDED_IN)]:
        for kind in filter(inspect.isclass, vars(sys.modules[name]).values()):
            if kind.__module__ == name:
                _reword_class(kind)
    return _reworded_function(thing) if inspect.isfunction(thing) else thing


@cache
def _reworded_function(function: Callable[..., Any]) -> Callable[..., Any]:
    signature = inspect.signature(function)
    now = {_RELEASED[name]: name for name in signature.parameters if name in _RELEASED}
    if not now:
        return function

    @wraps(function)
    def reworded(*arguments: Any, **keywords: Any) -> Any:
        renamed = {now[name]: keywords.pop(name) for name in now if name in keywords}
        return function(*arguments, **keywords | renamed)

    parameters = [one.replace(name=_RELEASED.get(one.name, one.name)) for one in signature.parameters.values()]
    reworded.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return reworded


def _reword_class(kind: Any) -> None:
    for name, member in list(vars(kind).items()):
        if inspect.isfunction(member):
            setattr(kind, name, _reworded_function(member))
    if not hasattr(kind, "__getattr__"):
        kind.__getattr__ = _released_attribute


def _released_attribute(instance: object, name: str) -> Any:
    return object.__getattribute__(instance, REWORDED.get(name, name))
