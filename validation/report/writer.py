"""Writes a report's files: the tables first, so that no failure in drawing can lose them."""

from collections.abc import Sequence
from pathlib import Path

from validation.core.errors import InputError
from validation.core.result import Failure, Result
from validation.report import tables
from validation.report.formats import as_csv, as_latex, as_markdown
from validation.report.html import Section, render_html
from validation.report.page import Page
from validation.report.scenes import render_scenes


def make_folder(out: Path) -> None:
    """Called before any solve, so that a bad --out costs no work."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        (out / ".writable").touch()
        (out / ".writable").unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"--out {out}: cannot write there ({error.strerror}); choose another folder") from error


def write(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_tables(results: Sequence[Result], out: Path) -> None:
    findings = tables.findings_table(results)
    write(out / "errors.csv", as_csv(tables.flat_error_table(results)))
    write(out / "findings.md", as_markdown(findings, 1))
    markdown, latex = ["# Error tables\n"], ["% Needs \\usepackage{booktabs}\n", as_latex(findings)]
    for result in results:
        errors = tables.error_table(result)
        markdown += [as_markdown(errors), *(as_markdown(grid, 3) for grid in tables.supporting_tables(result))]
        latex.append(as_latex(errors))
    write(out / "errors.md", "\n".join(markdown))
    write(out / "errors.tex", "\n".join(latex))


def write_report(
    pages: Sequence[Page], out: Path, sections: Sequence[Section] = (), failures: Sequence[Failure] = ()
) -> list[str]:
    """Returns warnings about what could not be drawn."""
    results = [page.result for page in pages]
    write_tables(results, out)
    warning = render_scenes([job for page in pages for job in page.scenes])
    warnings = [warning] if warning else []
    write(out / "report.html", render_html(tables.findings_table(results), pages, sections, failures, warnings))
    return warnings
