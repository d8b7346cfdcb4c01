import re
import sys
from xml.etree import ElementTree

import pytest
from documents import compiled, needs_latex

from validation.core.grid import Grid
from validation.inputs.expressions import Expression
from validation.report.latex import main_file, table_file
from validation.report.mathml import as_mathml
from validation.studies import all_studies


def symbols_in(latex):
    """Each letter with its index. An exponent is read apart from its base, unless it is a star."""

    def walk(node):
        if node.tag in ("msub", "msubsup") and node[0].tag == "mi":
            yield f"{node[0].text}_{''.join(node[1].itertext())}"
        elif node.tag == "msup" and "".join(node[1].itertext()) in "*∗":
            yield f"{node[0].text}*"
        elif node.tag == "mi" and not node.get("mathvariant") and node.text.isalpha():
            yield node.text
        else:
            for child in node:
                yield from walk(child)

    return set(walk(ElementTree.fromstring(as_mathml(latex)))) - {"π"}


@pytest.mark.parametrize("study", all_studies(), ids=lambda study: study.name)
def test_every_formula_is_typeset_and_every_symbol_explained(study):
    assert [formula.id for formula in study.formulas if not formula.math] == []
    used = {symbol for formula in study.formulas for line in formula.math for symbol in symbols_in(line)}
    assert used == {symbol for key in study.symbols for symbol in symbols_in(key)}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("(a + b) * c", "(a+b)·c"),
        ("-a^2", "−a2"),
        ("(-a)^2", "(−a)2"),
        ("a * -b", "a·(−b)"),
        ("1.5e-7 * face_width", "1.5·10−7·face_width"),
        ("(a if a < 1 else b) + c", "(aifa<1,elseb)+c"),
    ],
)
def test_an_expression_keeps_the_brackets_that_it_needs(text, shown):
    mathml = as_mathml(Expression(text, ["a", "b", "c", "face_width"]).latex)
    assert "".join(ElementTree.fromstring(mathml).itertext()) == shown


@needs_latex
def test_every_letter_compiles_and_a_long_table_loses_no_row(tmp_path):
    blocks = range(0x600), range(0x1E00, 0x2400), range(0x4E00, 0x4E10), range(sys.maxunicode - 3, sys.maxunicode)
    letters = "".join(chr(number) for block in blocks for number in block)
    rows = [[f"row{start}", letters[start : start + 12], "-1.5 to +2"] for start in range(0, len(letters), 12)]
    (tmp_path / "tables.tex").write_text(table_file([Grid(["Row", "Letters", "Error"], rows, "All")]), encoding="utf-8")
    (tmp_path / "main.tex").write_text(main_file("Letters", [], "tables.tex"), encoding="utf-8")
    assert re.findall(r"row\d+", compiled(tmp_path / "main.tex")) == [row[0] for row in rows]
