"""Our packages have common names, and Python prefers a user's file of the same name."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("analytic", "fem", "meshes", "validation")
BAD_INPUT = 2  # the command line's exit status


def hidden_packages() -> list[str]:
    """A message for each of our packages in whose place Python would import something else."""
    home = Path(__file__).resolve().parent.parent
    messages = []
    for name in PACKAGES:
        found = _origin(name)
        if found is None or found.resolve() == (home / name / "__init__.py").resolve():
            continue
        culprit = found.parent if found.name == "__init__.py" else found
        messages.append(
            f"{culprit} hides verifem's own package {name!r}; rename it, for example to "
            f"my_{culprit.name}, or move it out of the script's folder and off PYTHONPATH"
        )
    return messages


def _origin(name: str) -> Path | None:
    """The file that `import name` would run, without running it."""
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        origin = getattr(find_spec(name), "origin", None)
    return None if origin is None else Path(origin)


def require_own_packages() -> None:
    """Raise ImportError if a package is hidden. The command has no caller to catch that, so it exits instead."""
    messages = hidden_packages()
    if not messages:
        return
    program = sys.argv[0] if sys.argv else ""
    if program == "-m" or Path(program).name in ("verifem", "verifem.exe"):
        print("\n".join(f"error: {message}" for message in messages), file=sys.stderr)
        raise SystemExit(BAD_INPUT)
    raise ImportError("\n".join(messages))
