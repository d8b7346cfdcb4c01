"""Forecasts each formula's error at cases that are not solved. It only chooses cases, and supplies no reported value.

Only the smooth thing is learnt: FE over a base, which is a formula without its outliers or a power law. Each formula
is evaluated itself at every candidate, so that its own kinks show at no cost.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields

import numpy as np
from scipy.spatial import KDTree
from scipy.special import ndtr

from meshes.mesh import Floats
from validation.assessment.candidates import Candidates
from validation.assessment.features import Features
from validation.assessment.regression import Regression
from validation.assessment.smoothing import Terms, Trend
from validation.core.result import Result

FAR_OFF = 5.0
"""The size of ln(formula / FE) at which it is cut off. A zero, or an opposite sign, counts as this far below."""

_LEAST_RISK = 1e-300  # only a solved case is sure to agree


class Landscape:
    """What is known of the candidates with no solve. `update` takes in those that were added since.

    Attributes:
        coordinates: Each candidate's place, for regressions and for distances.
        logs: The logarithm of the size of each subject's value.
        excess: By how much that sticks out of the formula's trend.
        power_laws: Each subject's nearest power law.
        tolerances: For each subject, how far from its trend a value is still ordinary.
    """

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, even = candidates, np.flatnonzero(candidates.weights)
        varied = dict.fromkeys(name for changes in candidates.changes for name in changes)
        names = [*varied, *candidates.population.groups.expressions]
        self._features = Features(names, [candidates.inputs[row] for row in even])
        self.coordinates = self._features.coordinates(candidates.inputs)
        self._terms = Terms(self.coordinates.shape[1], len(even))
        terms, logs = self._terms_from(0), self.logs
        self._trends = [Trend(terms, column) for column in logs.T]
        self._laws = [Trend(self._terms.linear_part(terms), column) for column in logs.T]
        self.tolerances = np.array([trend.tolerance for trend in self._trends])
        self.excess, self.power_laws = self._against_trends(terms, logs)

    @property
    def logs(self) -> Floats:
        sizes = np.abs(self.candidates.values)
        return np.log(np.where(sizes > 0, sizes, np.nan))

    def update(self) -> None:
        known = len(self.coordinates)
        if known < len(self.candidates):
            self.coordinates = np.vstack([self.coordinates, self._features.coordinates(self.candidates.inputs[known:])])
            excess, power_laws = self._against_trends(self._terms_from(known), self.logs[known:])
            self.excess, self.power_laws = np.vstack([self.excess, excess]), np.vstack([self.power_laws, power_laws])

    def _terms_from(self, first: int) -> Floats:
        return self._terms(self.coordinates[first:], self._features.logarithms(self.candidates.inputs[first:]))

    def _against_trends(self, terms: Floats, logs: Floats) -> tuple[Floats, Floats]:
        excess = [trend.excess(terms, column) for trend, column in zip(self._trends, logs.T, strict=True)]
        laws = [law(self._terms.linear_part(terms)) for law in self._laws]
        return np.reshape(excess, logs.T.shape).T, np.reshape(laws, logs.T.shape).T


@dataclass(frozen=True, eq=False)
class Forecast:
    """For some candidates and each subject: ln(formula / FE), its standard deviation, and the risk of not agreeing."""

    ratios: Floats
    deviations: Floats
    risks: Floats

    def followed_by(self, other: "Forecast") -> "Forecast":
        return Forecast(*(np.vstack([getattr(self, one.name), getattr(other, one.name)]) for one in fields(self)))


class Surrogate:
    """`solved` holds the results by the rows of their candidates."""

    def __init__(self, landscape: Landscape, solved: Mapping[int, Result]) -> None:
        self._landscape, self._solved = landscape, solved
        self._subjects = landscape.candidates.subjects
        self._band = landscape.candidates.population.file.settings.band
        claimed = dict.fromkeys(subject.quantity.id for subject in self._subjects if subject.is_claimed)
        models = (_QuantityModel(landscape, quantity, solved) for quantity in claimed)
        self._models = [model for model in models if model.rows]

    def forecast(self, first: int = 0) -> Forecast:
        """For the candidates from this row on. A solved one has its true values; NaN marks what cannot be told."""
        candidates, rows = self._landscape.candidates, slice(first, None)
        values = candidates.values[rows]
        ratios, deviations, risks = np.full((3, *values.shape), np.nan)
        for model in self._models:
            fem, deviation, below, above, spread = model(rows)
            for column in model.columns:
                ratios[:, column], deviations[:, column] = _log_ratio(values[:, column], fem), deviation
                too_low = np.log(max(1 - self._band, 1e-9)) - (ratios[:, column] - above)
                too_high = ratios[:, column] + below - np.log1p(self._band)
                risks[:, column] = (ndtr(too_low / spread) + ndtr(too_high / spread)).clip(_LEAST_RISK, 1)
        risks[candidates.hopeless[rows]] = 1
        for row, result in self._solved.items():
            entries = {(entry.id, entry.quantity): entry for entry in result.formulas} if row >= first else {}
            for column, subject in enumerate(self._subjects):
                if (entry := entries.get(subject.key)) is not None:
                    ratio = np.nan if entry.error is None else _log_ratio(np.array(1 + entry.error), np.array(1.0))
                    ratios[row - first, column], deviations[row - first, column] = ratio, 0
                    risks[row - first, column] = entry.verdict != "agrees"
        return Forecast(ratios, deviations, risks)


def _log_ratio(values: Floats, fem: Floats) -> Floats:
    return np.log((values / fem).clip(np.exp(-FAR_OFF), np.exp(FAR_OFF)))


class _QuantityModel:
    """One quantity's FE value, and the ends of its model range, over the domain."""

    def __init__(self, landscape: Landscape, quantity: str, solved: Mapping[int, Result]) -> None:
        self._landscape = landscape
        self.columns = [n for n, subject in enumerate(landscape.candidates.subjects) if subject.quantity.id == quantity]
        found = {row: fem for row, result in solved.items() if (fem := result.reference(quantity)) and fem.bounds}
        ends = {row: (fem.value, *fem.bounds) for row, fem in found.items() if fem.bounds and np.prod(fem.bounds) > 0}
        self.rows = list(ends)
        if not self.rows:
            return
        table, places = np.array(list(ends.values()), float), landscape.coordinates[self.rows]
        self._nearest, self._signs = KDTree(places), np.sign(table[:, 0])
        logs = np.log(np.abs(table))
        self._below = Regression(places, logs[:, 0] - logs[:, 1:].min(axis=1))
        self._above = Regression(places, logs[:, 1:].max(axis=1) - logs[:, 0])
        self._fits: list[tuple[int, Regression]] = []
        tried: list[Floats] = []
        for number, base in enumerate(self._bases(self.rows)):
            known = np.isfinite(base)
            if known.any() and not any(np.allclose(base, other, rtol=0, equal_nan=True) for other in tried):
                tried.append(base)
                self._fits.append((number, Regression(places[known], (logs[:, 0] - base)[known])))
        self._fits.sort(key=lambda fit: fit[1].misfit)

    def _bases(self, rows: list[int] | slice) -> Iterator[Floats]:
        """A formula as it is comes last, so it serves only once solved cases show that FE shares its outliers."""
        landscape = self._landscape
        logs = landscape.logs[:, self.columns]
        yield from (logs[rows] - landscape.excess[rows][:, self.columns]).T
        widest = int(np.isfinite(logs[self.rows]).sum(axis=0).argmax())
        yield landscape.power_laws[rows, self.columns[widest]]
        yield from logs[rows].T

    def __call__(self, rows: slice) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """The FE value and its deviation; how far the model range reaches below and above it, and their deviation."""
        places, bases = self._landscape.coordinates[rows], list(self._bases(rows))
        logs, deviations = np.full((2, len(places)), np.nan)
        for number, regression in self._fits:
            open_ = np.isnan(logs) & np.isfinite(bases[number])
            offsets, deviations[open_] = regression(places[open_])
            logs[open_] = bases[number][open_] + offsets
        (below, below_deviation), (above, above_deviation) = self._below(places), self._above(places)
        spread = np.hypot(deviations, np.maximum(below_deviation, above_deviation))
        fem = self._signs[self._nearest.query(places)[1]] * np.exp(logs.clip(-300, 300))
        return fem, deviations, below.clip(0), above.clip(0), spread
