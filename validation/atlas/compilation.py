"""Gathers the stored domains by formula. Nothing is solved, and no formula is evaluated."""

import statistics
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from validation.assessment.dataset import Dataset, StoredCase, path_of, read_dataset
from validation.assessment.engine import all_formulas
from validation.assessment.population import Population
from validation.assessment.presentation import Presentation
from validation.assessment.records import Assessment
from validation.assessment.settings import DomainSettings
from validation.assessment.solving import plan_of
from validation.atlas.catalogue import CAVEATS, NOT_JUDGED, OF_THE_PAPERS, WITHOUT_CALIBRATION, Entry, entries
from validation.atlas.grades import grade_of, is_far_off, is_rough
from validation.atlas.records import Atlas, AtlasDomain, AtlasFormula, Line
from validation.core.errors import InputError
from validation.core.result import Failure
from validation.core.result_data import FemValue, Verdict
from validation.core.study import Formula
from validation.inputs.case import Case
from validation.report.files import slug

_NOT_STORED = "No case within its range is stored yet; `verifem renew-atlas` solves its domain."


@dataclass(frozen=True, eq=False)
class Shelf:
    """A domain of the atlas, with its stored cases if there are any."""

    entry: Entry
    settings: DomainSettings
    dataset: Dataset | None

    @property
    def part(self) -> str:
        file = self.settings.file
        return file.settings.title or file.study.title

    @cached_property
    def presentation(self) -> Presentation:
        return Presentation(Population(self.settings))

    def stored(self, name: str) -> StoredCase:
        (found,) = [one for one in (self.dataset.cases if self.dataset else ()) if one.name == name]
        return found

    def case(self, name: str) -> Case:
        """A stored one, ready to be solved again."""
        (case,) = plan_of(self.settings.file, {name: self.stored(name).changes}).cases()
        if isinstance(case, Failure):
            raise InputError(f"{self.entry.name}: a stored case is refused now, so renew the domain. {case.error}")
        return case

    def unit(self, name: str) -> str:
        """Of a parameter."""
        return self.presentation.unit(name)


@dataclass(frozen=True)
class Point:
    """One formula's value in one stored case. It has no `verdict` outside the formula's range or claim."""

    case: StoredCase
    value: float
    fem: FemValue
    error: float
    verdict: Verdict | None

    @property
    def is_drawn(self) -> bool:
        return not self.case.point


def open_shelves(studies: Sequence[str] | None = None) -> dict[str, Shelf]:
    """By name, those of these studies; by default all. The templates belong to the study `part`."""
    paths = [(entry, path_of(entry.name)) for entry in entries() if studies is None or entry.study in studies]
    return {one.name: Shelf(one, one.settings(), read_dataset(path) if path.exists() else None) for one, path in paths}


def compile_atlas(shelves: dict[str, Shelf]) -> Atlas:
    first = {shelf.entry.subject: shelf for shelf in reversed(shelves.values())}
    subjects = dict.fromkeys(shelf.entry.subject for shelf in shelves.values())
    formulas = [
        _formula(formula, [shelf for shelf in shelves.values() if shelf.entry.subject == subject])
        for subject in subjects
        for formula in all_formulas(first[subject].settings.file)
    ]
    (band,) = {shelf.settings.file.settings.band for shelf in shelves.values()}
    return Atlas(
        band=band,
        formulas=sorted(formulas, key=lambda formula: not formula.of_a_paper),
        domains={name: _domain(shelf, shelf.dataset) for name, shelf in shelves.items() if shelf.dataset},
    )


def points_of(dataset: Dataset, formula: str, quantity: str) -> Iterator[Point]:
    """The cases in which both the formula and FE have a value."""
    for case in dataset.cases:
        fem = case.reference.values.get(quantity) if case.reference else None
        for name, its_quantity, value, verdict in case.judged:
            if (name, its_quantity) != (formula, quantity) or value is None or verdict == "no-reference":
                continue
            if fem is not None and fem.value:
                yield Point(case, value, fem, value / fem.value - 1, verdict)


def _domain(shelf: Shelf, dataset: Dataset) -> AtlasDomain:
    return AtlasDomain(
        name=shelf.entry.name,
        label=shelf.entry.domain or shelf.entry.subject.replace("-", " "),
        subject=shelf.entry.subject,
        population=dataset.findings.domain,
        cases=len(dataset.cases),
        failed=sum(not (case.reference and case.reference.values) for case in dataset.cases),
        made_by=sorted({case.made_by for case in dataset.cases}),
    )


def _formula(formula: Formula[Any], shelves: Sequence[Shelf]) -> AtlasFormula:
    subject = shelves[0].entry.subject
    suited = [shelf for shelf in shelves if formula.id not in shelf.entry.not_for]
    suited.sort(key=lambda shelf: formula.id not in shelf.entry.home_of)
    by_quantity = [_home_first(list(_lines(formula.id, quantity, suited))) for quantity in formula.quantities]
    lines = [line for group in by_quantity for line in group]
    return AtlasFormula(
        sheet=slug(subject, formula.id),
        subject=subject,
        part=shelves[0].part,
        id=formula.id,
        name=formula.name,
        of_a_paper=formula.id in OF_THE_PAPERS.get(subject, ()),
        lines=lines,
        caveat="; ".join(filter(None, [formula.caveat, CAVEATS.get((subject, formula.id))])),
        reason="" if lines else NOT_JUDGED.get((subject, formula.id), _NOT_STORED),
    )


def _home_first(lines: list[Line]) -> list[Line]:
    """A formula's own domain is the first in which it has at least half as many drawn cases as in any other."""
    most = max((line.assessment.cases for line in lines), default=0)
    return sorted(lines, key=lambda line: 2 * line.assessment.cases < most)


def _lines(formula: str, quantity: str, shelves: Sequence[Shelf]) -> Iterator[Line]:
    for shelf in shelves:
        for found in shelf.dataset.findings.assessments if shelf.dataset else ():
            if (found.id, found.quantity) == (formula, quantity) and found.verdict and found.lowest and shelf.dataset:
                yield _line(found, shelf, shelf.dataset)


def _line(found: Assessment, shelf: Shelf, dataset: Dataset) -> Line:
    file = shelf.settings.file
    quantity = file.study.info.quantities[found.quantity]
    points = list(points_of(dataset, found.id, found.quantity))
    errors = [point.error for point in points if point.verdict and point.is_drawn]
    drawn = Counter(point.verdict for point in points if point.verdict and point.is_drawn)
    band = file.settings.band
    far_off = held_against_it = _count_far_off(points, band)
    if variant := WITHOUT_CALIBRATION.get((shelf.entry.subject, found.id)):
        held_against_it = min(far_off, _count_far_off(points_of(dataset, variant, found.quantity), band))
    rest = [point.error for point in points if point.verdict and not is_rough(point.fem, band)]
    return Line(
        domain=shelf.entry.name,
        quantity=quantity,
        assessment=found,
        bias=statistics.fmean(errors) if errors else None,
        scatter=statistics.stdev(errors) if len(errors) > 1 else None,
        drawn=drawn,
        searched=Counter(point.verdict for point in points if point.verdict and not point.is_drawn),
        far_off=far_off,
        grade=grade_of(found, held_against_it, quantity.safe),
        rough=found.cases + found.searched - len(rest),
        worst_of_the_rest=[min(rest), max(rest)] if rest else [],
    )


def _count_far_off(points: Iterable[Point], band: float) -> int:
    """Of the drawn cases, on the unsafe side."""
    unsafe = [point for point in points if point.verdict == "unconservative" and point.is_drawn]
    return sum(is_far_off(point.value, point.fem, band) for point in unsafe)
