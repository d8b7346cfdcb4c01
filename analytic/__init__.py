"""Published formulas as pure functions of numbers, in N, mm and MPa unless a docstring says otherwise."""

from _verifem_imports.released import keep_released_paths

keep_released_paths(__name__)
