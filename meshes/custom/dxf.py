"""Reads the edges of a DXF drawing. Arcs, ellipses and splines are built from their own parameters."""

import codecs
import io
import logging
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from meshes.custom.region import MAX_SIDES
from meshes.custom.sides import Arc, Side, b_spline, ellipse
from meshes.mesh import Floats, GeometryError

MAX_ENTITIES = 50_000  # with those in blocks, and with text and dimensions
_DEEPEST_BLOCK = 16
_MM_IN_A_UNIT = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 9: 0.0254, 10: 914.4, 13: 0.001, 14: 100.0}  # $INSUNITS
_HELPING_LINES = re.compile("CENT|DASH|HIDDEN|PHANTOM|DOT|DIVIDE|BORDER|MITTE|STRICH|VERDECKT|ISO(0[2-9]|1)", re.I)
_CURVES = "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"
_FLAT = 1e-6  # of the drawing's size
_BINARY = b"AutoCAD Binary DXF"


@dataclass(frozen=True, eq=False)
class Drawing:
    """`sides` are in the file's own unit, and named after their layers. `unit` is in mm, if the file states it."""

    sides: list[Side]
    unit: float | None


def read_dxf(content: bytes, layers: Sequence[str] = ()) -> Drawing:
    """Without `layers`, all that are visible, less their centre lines and hidden lines."""
    document = _document(content)
    try:
        curves = list(_curves(document))
        present = sorted({layer for layer, _ in curves})
        wanted = {layer.casefold() for layer in layers}
        if missing := wanted - {layer.casefold() for layer in present}:
            raise GeometryError(f"no edge is on the layer {min(missing)!r:.60}; edges are on {', '.join(present)}")
        chosen = [(layer, curve) for layer, curve in curves if not wanted or layer.casefold() in wanted]
        chosen = [pair for pair in chosen if _is_an_edge(document, *pair, is_wanted=bool(wanted))]
        if not chosen:
            raise GeometryError("the drawing has no visible line, arc, polyline, ellipse or spline in its model space")
        if len(chosen) > MAX_SIDES:
            raise GeometryError(f"the drawing has {len(chosen):,} edges, and the limit is {MAX_SIDES:,}")
        heights: list[float] = []
        sides = [_side("" if layer == "0" else layer, curve, heights) for layer, curve in chosen]
    except GeometryError:
        raise
    except Exception as error:  # ezdxf checks an entity only when it is used, and raises many kinds
        raise GeometryError(f"the DXF file is damaged ({type(error).__name__}: {error})") from error
    points = np.vstack([side.points for side in sides])
    if not np.isfinite(points).all():
        raise GeometryError("the DXF file is damaged: a coordinate is not a number")
    if np.ptp(heights) > _FLAT * np.ptp(points, axis=0).max():
        raise GeometryError("the drawing does not lie in one plane parallel to x and y; export a flat section")
    return Drawing(sides, _MM_IN_A_UNIT.get(document.header.get("$INSUNITS", 0)))


def _document(content: bytes) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    if b"EOF" not in content[-200:]:
        raise GeometryError("is no whole DXF file: it is empty, cut short, or of another kind, such as DWG")
    try:
        if content.startswith(_BINARY):
            return Document.load(binary_tags_loader(content))
        # ezdxf would pass over an entity whose kind is followed by a space, and a hole would then go missing.
        lines = [line.rstrip() for line in content.removeprefix(codecs.BOM_UTF8).splitlines()]
        return recover.read(io.BytesIO(b"\n".join(lines)))[0]
    except Exception as error:
        raise GeometryError(f"the DXF file is damaged ({type(error).__name__}: {error})") from error


def _curves(document: Any) -> Iterator[tuple[str, Any]]:
    """Each with its layer. Polylines and blocks are taken apart."""
    count = 0

    def parts(entities: Iterable[Any], of_block: str, depth: int) -> Iterator[tuple[str, Any]]:
        nonlocal count
        for entity in entities:
            count += 1
            if count > MAX_ENTITIES or depth > _DEEPEST_BLOCK:
                raise GeometryError(
                    f"the drawing passes the limit of {MAX_ENTITIES:,} entities, or nests blocks in a ring"
                )
            kind, layer = entity.dxftype(), entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            layer = of_block if layer == "0" else layer
            if kind in _CURVES:
                yield layer, entity
            elif kind == "INSERT" and entity.mcount > 1:
                yield from parts(entity.multi_insert(), layer, depth + 1)
            elif kind in ("INSERT", "LWPOLYLINE", "POLYLINE"):
                yield from parts(entity.virtual_entities(), layer, depth + 1)

    return parts(document.modelspace(), "0", 0)


def _is_an_edge(document: Any, layer: str, curve: Any, is_wanted: bool) -> bool:
    style, is_hidden = curve.dxf.linetype, bool(curve.dxf.invisible)
    if document.layers.has_entry(layer) and not is_wanted:
        settings = document.layers.get(layer)
        style = settings.dxf.linetype if style.upper() == "BYLAYER" else style
        is_hidden |= settings.is_off() or settings.is_frozen() or layer.casefold() == "defpoints"
    return not is_hidden and not _HELPING_LINES.search(style)


def _side(name: str, curve: Any, heights: list[float]) -> Side:
    """Adds the heights of its points to `heights`."""

    def flat(*vectors: Any) -> Floats:
        points = np.array([tuple(vector) for vector in vectors], dtype=float)
        heights.extend(points[:, 2])
        return points[:, :2]

    kind, given = curve.dxftype(), curve.dxf
    if kind == "LINE":
        return Arc(*flat(given.start, given.end)).side(name)
    if kind == "SPLINE":
        spline = curve.construction_tool()
        points = flat(*spline.control_points)
        weights = np.array(spline.weights() or np.ones(len(points)))
        return b_spline(name, points, weights, np.array(spline.knots()), spline.degree)
    if kind == "ELLIPSE":
        centre, *ends = flat(given.center, given.center + given.major_axis, given.center + curve.minor_axis)
        return ellipse(name, centre, ends - centre, given.start_param, _sweep(given.end_param - given.start_param))
    # Arcs and circles are stored in axes of their own, which may be mirrored.
    first, last = (given.start_angle, given.end_angle) if kind == "ARC" else (0, 360)
    start, end, _ = flat(*curve.vertices([first, last, first + 90]))
    (centre,) = flat(curve.ocs().to_wcs(given.center))
    sweep = math.copysign(_sweep(math.radians(last - first)), given.extrusion.z)
    return Arc(start, end, centre, sweep).side(name)


def _sweep(angle: float) -> float:
    """Anticlockwise; none is a full turn."""
    turned = angle % math.tau
    return turned if turned > 1e-9 else math.tau
