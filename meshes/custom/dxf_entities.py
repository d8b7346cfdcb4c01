"""Which entities of a DXF drawing are edges. Each one is used, left out for a stated reason, or refused."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from meshes.custom.dxf_curves import CURVES, in_space, own_axes
from meshes.custom.dxf_file import Code, DxfFile, Record
from meshes.mesh import Floats, GeometryError

MAX_ENTITIES = 50_000  # with those in blocks, and with text and dimensions
_DEEPEST_BLOCK = 16
_NO_EDGES = {
    "it is text": "TEXT MTEXT RTEXT ATTDEF ATTRIB ARCALIGNEDTEXT ACAD_TABLE SHAPE",
    "it is a dimension or note": "DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION LEADER MLEADER MULTILEADER TOLERANCE",
    "it fills an area, and is no edge": "HATCH SOLID TRACE WIPEOUT",
    "it is a construction aid": "POINT XLINE RAY VIEWPORT LIGHT",
    "it is a picture": "IMAGE OLEFRAME OLE2FRAME PDFUNDERLAY DWFUNDERLAY DGNUNDERLAY",
}
_WHY_NO_EDGE = {kind: reason for reason, kinds in _NO_EDGES.items() for kind in kinds.split()}
_DASHED_BY_NAME = re.compile("CENT|DASH|HIDDEN|PHANTOM|DOT|DIVIDE|BORDER|MITTE|STRICH|VERDECKT|ISO(0[2-9]|1)", re.I)
_FULL_BY_NAME = re.compile("^$|BYLAYER|BYBLOCK|CONT|SOLID", re.I)
_FROZEN, _EXTERNAL, _MESH = 1, 4 | 8, 16 | 64  # flags of a layer, of a block and of a polyline
_DASH = 49  # the group code of a pattern's lengths, of which a gap's is negative


@dataclass(frozen=True, eq=False)
class Placed:
    """An entity as CAD shows it, with what it takes from the blocks around it.

    `matrix` (4, 4) takes its points to the model space. `concealed` is why an enclosing block hides it, if one does.
    """

    record: Record
    layer: str = "0"
    linetype: str = "Continuous"
    matrix: Floats = field(default_factory=lambda: np.eye(4))
    concealed: str = ""

    def __str__(self) -> str:
        return f"{self.record.kind} on the layer {self.layer!r:.60}"


class Selection:
    """The `curves` of the model space that are edges, the rest in words as `left_out`, and `warnings`.

    With `layers`, only those are read, even if they are hidden or dashed as a whole.
    """

    def __init__(self, file: DxfFile, layers: Sequence[str], leave_out: Sequence[str]) -> None:
        self._file, self._count = file, 0
        self._wanted = {layer.casefold() for layer in layers}
        self._unwanted_kinds = {kind.strip().upper() for kind in leave_out}
        self._omitted = Counter((record.kind, "it is in paper space") for record in file.paper_space)
        self._present: set[str] = set()
        self.curves: list[Placed] = []
        self.warnings: list[str] = []
        self._visit(file.model_space, Placed(Record("")), 0)
        if missing := self._wanted - {layer.casefold() for layer in self._present}:
            present = ", ".join(sorted(self._present))
            raise GeometryError(f"no edge is on the layer {min(missing)!r:.60}; edges are on {present}")

    @property
    def left_out(self) -> list[str]:
        return [f"{count} × {what}: {reason}." for (what, reason), count in self._omitted.items()]

    def _visit(self, records: Iterable[Record], parent: Placed, depth: int) -> None:
        for record in records:
            self._count_one(depth)
            entity = self._placed(record, parent)
            if record.kind == "INSERT":
                self._enter(entity, depth)
                continue
            if record.kind not in _WHY_NO_EDGE:
                self._present.add(entity.layer)
            if reason := _WHY_NO_EDGE.get(record.kind) or self._why_unseen(entity) or self._why_dashed(entity):
                self._omitted[str(entity), reason] += 1
            elif record.kind in CURVES and not (record.kind == "POLYLINE" and record.has_flag(_MESH)):
                self.curves.append(entity)
            else:
                raise _unreadable(entity, "cannot be read as edges", "Explode it into lines, arcs and splines in CAD")

    def _count_one(self, depth: int) -> None:
        self._count += 1
        if self._count > MAX_ENTITIES or depth > _DEEPEST_BLOCK:
            raise GeometryError(f"the drawing passes the limit of {MAX_ENTITIES:,} entities, or nests blocks in a ring")

    def _placed(self, record: Record, parent: Placed) -> Placed:
        """In a block, the layer 0 and the linetype BYBLOCK stand for those of its INSERT."""
        layer = record.get(Code.LAYER) or "0"
        layer = parent.layer if layer == "0" else layer
        linetype = record.get(Code.LINETYPE) or "BYLAYER"
        if linetype.upper() == "BYBLOCK":
            linetype = parent.linetype
        elif linetype.upper() == "BYLAYER":
            linetype = self._settings(layer).get(Code.LINETYPE, "Continuous")
        return replace(parent, record=record, layer=layer, linetype=linetype)

    def _settings(self, layer: str) -> Record:
        """None for a layer that the user asked for by name."""
        is_named = layer.casefold() in self._wanted
        return Record("LAYER") if is_named else self._file.layers.get(layer.casefold(), Record("LAYER"))

    def _why_concealed(self, entity: Placed) -> str:
        """What hides an entity, and with a block all that is in it."""
        if entity.concealed:
            return entity.concealed
        if entity.record.kind in self._unwanted_kinds:
            return "leave_out names its kind"
        if entity.record.get(Code.INVISIBLE):
            return "it is marked invisible"
        return f"the layer {entity.layer!r:.60} is frozen" if self._settings(entity.layer).has_flag(_FROZEN) else ""

    def _why_unseen(self, entity: Placed) -> str:
        if self._wanted and entity.layer.casefold() not in self._wanted:
            return "its layer is not among `layers`"
        if self._settings(entity.layer).get(Code.COLOUR, 0) < 0:
            return "its layer is switched off"
        if entity.layer.casefold() == "defpoints" and not self._wanted:
            return "its layer is never printed"
        return self._why_concealed(entity)

    def _why_dashed(self, entity: Placed) -> str:
        """The pattern tells. Only where the file has none does the name."""
        name = entity.linetype
        if (definition := self._file.linetypes.get(name.casefold())) is not None:
            is_dashed = any(length < 0 for length in definition.all(_DASH))
        else:
            is_dashed = bool(_DASHED_BY_NAME.search(name))
            warning = f"The linetype {name!r:.60} is not defined in the file. Its lines are taken as edges."
            if not is_dashed and not _FULL_BY_NAME.search(name) and warning not in self.warnings:
                self.warnings.append(warning)
        return f"its linetype {name!r:.60} is dashed" if is_dashed else ""

    def _enter(self, insert: Placed, depth: int) -> None:
        block = self._file.blocks.get(insert.record.name.casefold())
        fault = self._fault_of(insert.record, block)
        if block is None or fault:
            if not (reason := self._why_unseen(insert)):
                raise _unreadable(insert, f"shows the block {insert.record.name!r:.60}, {fault[0]}", fault[1])
            self._omitted[f"{insert}, of the block {insert.record.name!r:.60} {fault[0]}", reason] += 1
            return
        concealed = self._why_concealed(insert)
        if concealed and not insert.concealed:
            concealed = f"it is in the block {block.name!r:.60}, which is not shown: {concealed}"
        for matrix in _copies(insert.record, block):
            self._count_one(depth)
            self._visit(block.members, replace(insert, matrix=insert.matrix @ matrix, concealed=concealed), depth + 1)

    def _fault_of(self, insert: Record, block: Record | None) -> tuple[str, ...]:
        """Why a block cannot be read, and the remedy."""
        if block is None:
            return "which the file does not define", "Export the drawing with its blocks"
        if block.has_flag(_EXTERNAL):
            return "which is an external reference", "Bind it to the drawing in CAD"
        if not self._file.clipping_dictionaries.isdisjoint(insert.all(Code.DICTIONARY)):
            return "which is clipped", "Explode and trim it in CAD"
        return ()


def _unreadable(entity: Placed, fault: str, remedy: str) -> GeometryError:
    return GeometryError(
        f"the {entity} {fault}, and may be part of the body. {remedy}. If it is no part of the body, "
        f'name the body\'s layers with layers = [...], or write leave_out = ["{entity.record.kind}"]'
    )


def _copies(insert: Record, block: Record) -> Iterator[Floats]:
    """The matrix of each copy of the block: one, or those of an array."""
    angle = math.radians(insert.get(50, 0.0))
    turn = np.eye(4)
    turn[:2, :2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    scale = np.diag([*(insert.get(code) or 1.0 for code in (41, 42, 43)), 1.0])  # CAD reads a scale of 0 as 1
    placement = own_axes(insert) @ _shift(in_space(insert.get(Code.POINT, (0, 0)))) @ turn
    from_base = _shift(-in_space(block.get(Code.POINT, (0, 0))))
    counts = [min(max(insert.get(code, 1), 1), MAX_ENTITIES + 1) for code in (70, 71)]
    column_step, row_step = insert.get(44, 0.0), insert.get(45, 0.0)
    for row, column in itertools.product(range(counts[1] if row_step else 1), range(counts[0] if column_step else 1)):
        yield placement @ _shift(np.array([column * column_step, row * row_step, 0])) @ scale @ from_base


def _shift(vector: Floats) -> Floats:
    matrix = np.eye(4)
    matrix[:3, 3] = vector
    return matrix
