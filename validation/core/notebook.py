"""Results as a notebook wants them: a table in HTML, and a pandas frame."""

from collections.abc import Sequence
from html import escape
from typing import Any

from validation.core.body_table import body_table
from validation.core.grid import Grid
from validation.core.result_data import Comparison, ResultData
from validation.core.result_table import comparison_table

_MOST_SHOWN = 5  # results; a sweep may have thousands
_WORDS = ["study", "case", "formula", "name", "quantity", "unit", "status", "verdict", "in_range"]
_NUMBERS = ["value", "fem", "uncertainty", "model_low", "model_high", "error", "error_low", "error_high"]


def as_html(results: Sequence[ResultData]) -> str:
    parts = []
    for result in results[:_MOST_SHOWN]:
        parts += [_table(grid) for grid in (comparison_table(result), body_table(result.bodies)) if grid.rows]
        parts += [f"<p><strong>Warning:</strong> {escape(warning)}</p>" for warning in result.warnings]
    if len(results) > _MOST_SHOWN:
        parts.append(f"<p>The first {_MOST_SHOWN} of {len(results)} cases. <code>to_frame()</code> gives all.</p>")
    # Jupyter would typeset what stands between two dollar signs in a user's text.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _table(grid: Grid) -> str:
    def row(cells: Sequence[str]) -> str:
        if grid.is_heading(cells):
            return f'<tr><th colspan="{len(grid.columns)}" style="text-align: left">{escape(cells[0])}</th></tr>'
        return "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"

    head = "".join(f"<th>{escape(column)}</th>" for column in grid.columns)
    body = "".join(map(row, grid.rows))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f"<p><strong>{escape(grid.title)}</strong></p>{table}<p>{escape(grid.note)}</p>"


def as_frame(results: Sequence[ResultData]) -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame needs pandas; install it with: pip install pandas") from error
    varied = _varied_parameters(results)
    columns = [f"parameter_{name}" if name in _WORDS + _NUMBERS else name for name in varied]
    rows = [
        [*_words(result, entry), *_numbers(result, entry), *map(result.parameters.get, varied)]
        for result in results
        for entry in result.formulas
    ]
    frame = pandas.DataFrame(rows, columns=[*_WORDS, *_NUMBERS, *columns])
    return frame.astype(dict.fromkeys(_NUMBERS, float))


def _varied_parameters(results: Sequence[ResultData]) -> list[str]:
    names = dict.fromkeys(name for result in results for name in result.parameters)
    return [name for name in names if any(r.parameters.get(name) != results[0].parameters.get(name) for r in results)]


def _words(result: ResultData, entry: Comparison) -> list[Any]:
    found = result.reference(entry.quantity)
    names = result.study, result.name, entry.id, result.formula_name(entry.id), entry.quantity
    return [*names, result.quantity(entry.quantity).unit, found and found.status, entry.verdict, entry.in_range]


def _numbers(result: ResultData, entry: Comparison) -> list[float | None]:
    found, unknown = result.reference(entry.quantity), [None, None]
    of_fem = [found.value, found.uncertainty, *(found.model_range or unknown)] if found else unknown * 2
    return [entry.value, *of_fem, entry.error, *(entry.error_range or unknown)]
