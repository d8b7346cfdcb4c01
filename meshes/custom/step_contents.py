"""What a STEP file holds beside its solids. Each item is left out for a stated reason, or refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from meshes.custom.shapes import Step
from meshes.mesh import Floats, GeometryError, place_in_words
from meshes.session import inspect

SURFACES = "surfaces"
"""What `leave_out` calls the faces that belong to no solid."""
_SOLID = re.compile(rb"\b(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\s*\(")
_INSTANCE = re.compile(rb"#(\d+)\s*=([^;]*);")
_PREFIXES = {b"MILLI": "mm", b"CENTI": "cm", b"DECI": "dm", b"MICRO": "µm", b"KILO": "km", b"": "m"}


@dataclass(frozen=True)
class StepContents:
    """What was read from a STEP file, and what was left out."""

    solids: int
    unit: str
    left_out: Sequence[str]
    warnings: Sequence[str]


@lru_cache(maxsize=16)
def contents_of(step: Step, leave_out: tuple[str, ...] = ()) -> StepContents:
    """Raises GeometryError if some of the part might be missing from the solids that can be read."""
    if b"APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT" in step.content:
        raise GeometryError("the STEP file refers to parts in other files; export the assembly as one file")
    found = inspect(partial(_entities, step))
    if isinstance(found, str):
        raise GeometryError(f"OpenCASCADE cannot make a solid of it ({found})")
    solids, faces, sections, curves, points = found
    left_out = [
        f"{len(boxes)} × {kind} {_where(boxes)}: it belongs to no solid."
        for kind, boxes in (("face", faces), ("flat face", sections), ("curve", curves), ("point", points))
        if len(boxes)
    ]
    may_lose_faces = SURFACES in {kind.strip().casefold() for kind in leave_out}
    if solids and len(faces) and not may_lose_faces:
        raise GeometryError(
            f"the STEP file has {len(faces)} loose face{'s' * (len(faces) > 1)} {_where(faces)}, not sewn into any "
            f'solid. Sew the faces in CAD. If they are no part of the body, write leave_out = ["{SURFACES}"]'
        )
    declared = len(_SOLID.findall(step.content))
    if 0 < solids < declared and not (may_lose_faces and len(faces)):
        raise GeometryError(f"the STEP file declares {declared} solids, and only {solids} can be read; export it again")
    unit = _length_unit(step.content)
    warnings = [] if unit else ["It states no unit of length, so millimetres are taken."]
    if len(sections) and not may_lose_faces:
        warnings.append(f"Loose flat faces {_where(sections)} lie within the solid, and are left out.")
    if solids > 1 and re.search(rb"\bINVISIBILITY\s*\(", step.content):
        warnings.append(f"It marks some items as hidden. All its {solids} solids are read, hidden or not.")
    return StepContents(solids, unit or "mm", left_out, warnings)


def _entities(step: Step, gmsh: Any) -> tuple[int, Floats, Floats, Floats, Floats]:
    """The number of solids, and the boxes of the faces, sections, curves and points that bound nothing.

    A section is a flat face within the solids, such as the one that a solid was revolved from.
    """
    step.read_into(gmsh, 1.0, solids_only=False)
    model = gmsh.model
    model.occ.synchronize()

    solids = model.getEntities(3)

    def loose(dimension: int) -> dict[int, Floats]:
        tags = [tag for _, tag in model.getEntities(dimension) if not len(model.getAdjacencies(dimension, tag)[0])]
        return {tag: model.getBoundingBox(dimension, tag) for tag in tags}

    def is_a_section(tag: int) -> bool:
        if not solids or model.getType(2, tag) != "Plane":
            return False
        return not model.occ.cut([(2, tag)], solids, removeObject=False, removeTool=False)[0]

    faces, curves, points = loose(2), loose(1), loose(0)
    sections = {tag: faces.pop(tag) for tag in list(faces) if is_a_section(tag)}
    boxes = [np.array(list(found.values())) for found in (faces, sections, curves, points)]
    return len(solids), boxes[0], boxes[1], boxes[2], boxes[3]


def _where(boxes: Floats) -> str:
    low, high = np.round([boxes[:, :3].min(axis=0), boxes[:, 3:].max(axis=0)], 5)  # gmsh pads a box by 1e-7
    return f"between {place_in_words(low)} and {place_in_words(high)}"


def _length_unit(content: bytes) -> str:
    """Of the file's geometric contexts, in words. OpenCASCADE converts it."""
    instances = dict(_INSTANCE.findall(content))
    assigned = b" ".join(re.findall(rb"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(([^)]*)", content))
    names = []
    for text in (instances.get(number, b"") for number in re.findall(rb"#(\d+)", assigned)):
        if b"LENGTH_UNIT" not in text:
            continue
        if named := re.search(rb"CONVERSION_BASED_UNIT\s*\(\s*'([^']{1,20})'", text):
            names.append(named[1].decode("latin-1").lower())
        elif metric := re.search(rb"SI_UNIT\s*\(\s*(?:\.(\w+)\.|\$)", text):
            names.append(_PREFIXES.get(metric[1] or b"", "a multiple of the metre"))
    return " and ".join(dict.fromkeys(names))
