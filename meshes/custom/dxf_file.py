"""The records of a DXF file, sorted by what they are for.

ezdxf reads the tags. Its document is not used: that deletes the entities which it cannot mend, and invents a header,
with metres, for a file that has none.
"""

import codecs
import io
import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from meshes.mesh import GeometryError

_BINARY = b"AutoCAD Binary DXF"
_MODEL_SPACE, _PAPER_SPACE = ("*model_space", "$model_space"), ("*paper_space", "$paper_space")
_SECTIONS_WITHOUT_ENTITIES = "HEADER", "CLASSES", "TABLES", "OBJECTS", "THUMBNAILIMAGE", "ACDSDATA"


class Code(IntEnum):
    """The group codes that mean the same in every kind of record."""

    NAME = 2
    KEY = 3
    HANDLE = 5
    LINETYPE = 6
    LAYER = 8
    POINT = 10
    INVISIBLE = 60
    COLOUR = 62
    IN_PAPER_SPACE = 67
    FLAGS = 70
    NORMAL = 210
    OWNER = 330
    DICTIONARY = 360


@dataclass(eq=False)
class Record:
    """An entity, a table's entry or a block: its group codes with their values, and the records that belong to it."""

    kind: str
    tags: list[tuple[int, Any]] = field(default_factory=list)
    members: list["Record"] = field(default_factory=list)

    def all(self, code: int) -> list[Any]:
        return [value for own, value in self.tags if own == code]

    def get(self, code: int, default: Any = None) -> Any:
        return next((value for own, value in self.tags if own == code), default)

    def needed(self, code: int) -> Any:
        if (value := self.get(code)) is None:
            raise GeometryError(f"the DXF file is damaged: a {self.kind} lacks its group code {code}")
        return value

    def has_flag(self, bits: int) -> bool:
        return bool(self.get(Code.FLAGS, 0) & bits)

    @property
    def name(self) -> str:
        return str(self.get(Code.NAME, ""))


@dataclass(eq=False)
class DxfFile:
    """Layers, linetypes and blocks are listed by their names in lower case. `unit_code` is $INSUNITS."""

    model_space: list[Record] = field(default_factory=list)
    paper_space: list[Record] = field(default_factory=list)
    blocks: dict[str, Record] = field(default_factory=dict)
    layers: dict[str, Record] = field(default_factory=dict)
    linetypes: dict[str, Record] = field(default_factory=dict)
    clipping_dictionaries: set[str] = field(default_factory=set)
    unit_code: int = 0


def parse_dxf(content: bytes) -> DxfFile:
    """Of ASCII or binary DXF, of any version."""
    if b"EOF" not in content[-200:]:
        raise GeometryError("is no whole DXF file: it is empty, cut short, or of another kind, such as DWG")
    try:
        records = list(_records(_tags(content)))
    except Exception as error:  # ezdxf raises many kinds
        raise GeometryError(f"the DXF file is damaged ({type(error).__name__}: {error})") from error
    file = DxfFile(unit_code=_unit_code(records))
    entities = []
    for section, record in _by_section(records):
        if section == "BLOCKS":
            _add_to_blocks(file, record)
        elif section not in _SECTIONS_WITHOUT_ENTITIES:
            entities.append(record)
        elif record.kind in ("LAYER", "LTYPE"):
            (file.layers if record.kind == "LAYER" else file.linetypes)[record.name.casefold()] = record
        elif record.kind == "DICTIONARY" and "ACAD_FILTER" in record.all(Code.KEY):
            file.clipping_dictionaries.add(record.get(Code.HANDLE))
    sheets = {r.get(Code.HANDLE, "") for r in records if r.kind == "BLOCK_RECORD" and _names_a_sheet(r.name)}
    for entity in entities:
        is_on_a_sheet = entity.get(Code.IN_PAPER_SPACE) or not sheets.isdisjoint(entity.all(Code.OWNER))
        (file.paper_space if is_on_a_sheet else file.model_space).append(entity)
    for name, block in file.blocks.items():
        file.model_space += block.members if name in _MODEL_SPACE else []
        file.paper_space += block.members if _names_a_sheet(name) else []
    return file


def _names_a_sheet(name: str) -> bool:
    return name.casefold().startswith(_PAPER_SPACE)


def _tags(content: bytes) -> Iterable[Any]:
    from ezdxf.lldxf.tagger import binary_tags_loader, tag_compiler
    from ezdxf.recover import safe_tag_loader

    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    if content.startswith(_BINARY):
        return tag_compiler(binary_tags_loader(content))
    lines = [line.rstrip() for line in content.removeprefix(codecs.BOM_UTF8).splitlines()]
    return safe_tag_loader(io.BytesIO(b"\n".join(lines)))


def _records(tags: Iterable[Any]) -> Iterator[Record]:
    """A polyline's vertices become its members."""
    record, polyline = Record(""), None
    for tag in tags:
        if tag.code != 0:
            record.tags.append((tag.code, tag.value))
            continue
        record = Record(tag.value.strip().upper())
        if record.kind == "VERTEX" and polyline is not None:
            polyline.members.append(record)
            continue
        polyline = record if record.kind == "POLYLINE" else None
        if record.kind != "SEQEND":
            yield record


def _by_section(records: Iterable[Record]) -> Iterator[tuple[str, Record]]:
    section = ""
    for record in records:
        if record.kind in ("SECTION", "ENDSEC", "EOF"):
            section = record.name.strip().upper()
        else:
            yield section, record


def _add_to_blocks(file: DxfFile, record: Record) -> None:
    if record.kind == "BLOCK":
        file.blocks.pop(record.name.casefold(), None)  # so that the block which is being read is always the last
        file.blocks[record.name.casefold()] = record
    elif not file.blocks:
        raise GeometryError(f"the DXF file is damaged: a {record.kind} stands before the first block")
    elif record.kind != "ENDBLK":
        next(reversed(file.blocks.values())).members.append(record)


def _unit_code(records: Iterable[Record]) -> int:
    """A header variable is a tag with its name, and then one with its value."""
    for record in (record for record in records if record.kind in ("SECTION", "ENDSEC")):
        for (_, name), (_, value) in zip(record.tags, record.tags[1:], strict=False):
            if name == "$INSUNITS":
                return value
    return 0
