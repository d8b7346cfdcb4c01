"""The axis of the chart of errors: even within the band and compressed beyond it, so that both can be read."""

import math
from dataclasses import dataclass

from validation.report.summary import Row, Standing

_TICKS = (-20, -4, -1, 0, 1, 4, 20)  # in bands; the axis ends at the outer ones
_EVEN = 2.0  # bands, up to which the axis is nearly linear
_STEPS = 400  # along the axis; bars that differ by less are drawn once


@dataclass(frozen=True, order=True)
class Bar:
    """A case's error range and its own error, as shares of the axis."""

    standing: Standing
    start: float
    at: float
    end: float


@dataclass(frozen=True)
class ErrorAxis:
    """The axis of a chart of errors."""

    band: float

    def place(self, error: float) -> float:
        """From 0 to 1. A larger error than the axis holds lies at its end.

        >>> [ErrorAxis(0.05).place(error) for error in (-3, -1, 0, 1)]
        [0.0, 0.0, 0.5, 1.0]
        """
        share = math.asinh(error / (_EVEN * self.band)) / math.asinh(_TICKS[-1] / _EVEN)
        return round(_STEPS * (1 + max(-1, min(1, share))) / 2) / _STEPS

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [
            (self.place(n * self.band), f"{100 * n * self.band:+g}".replace("-", "−") if n else "0") for n in _TICKS
        ]

    @property
    def band_edges(self) -> tuple[float, float]:
        return self.place(-self.band), self.place(self.band)

    def unsafe_side(self, safe: str | None) -> tuple[float, float] | None:
        low, high = self.band_edges
        return {"high": (0.0, low), "low": (high, 1.0)}.get(safe or "")

    def bars(self, row: Row) -> list[Bar]:
        return sorted(
            {
                Bar(standing, *map(self.place, errors))
                for standing, spans in row.judged.items()
                for errors in zip(spans.lows, spans.errors, spans.highs, strict=True)
            }
        )
