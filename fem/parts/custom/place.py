"""Where on a user's part a support, load, contact or quantity is."""

from dataclasses import dataclass

from meshes.custom.assembly import Plane


@dataclass(frozen=True)
class Place:
    """Some boundaries, or the line in which the plane `cut` meets them; or a `point`, in one of the `members`.

    With `outer_only`, a boundary that is bonded to another body does not count. `label` names it in messages.
    """

    label: str
    boundaries: tuple[int, ...] = ()
    cut: Plane | None = None
    point: tuple[float, ...] | None = None
    members: tuple[str, ...] = ()
    outer_only: bool = False
