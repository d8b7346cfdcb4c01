"""Case files and tables as people save them give the values of the clean file, or a message."""

import datetime
import re
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from validation.core.errors import InputError
from validation.core.parameters import Parameters, number, numbers, option
from validation.inputs import sheets
from validation.inputs.case_rows import MAX_CASES
from validation.inputs.case_table import table_rows
from validation.loading import load_case


class Part(Parameters):
    face_width: float = number("mm", "")
    force: float = number("N", "")
    layers: list[float] = numbers("mm", "")
    mode: str = option("")


CLEAN = "face_width,force\n4.5,5000\n1.125,12500.5\n"
VALUES = [{"face_width": 4.5, "force": 5000}, {"face_width": 1.125, "force": 12500.5}]


def read(folder, content):
    path = folder / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return table_rows(path, Part)


def values(rows):
    return [row.problem or row.changes for row in rows.each()]


def workbook(folder, rows, merge=None):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Cases")
    for row in rows:
        sheet.append(row)
    if merge:
        sheet.merge_cells(merge)
    book.save(folder / "table.xlsx")
    return folder / "table.xlsx"


@pytest.mark.parametrize(
    ("encoding", "title"),
    [*((e, "Колесо") for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")), ("cp1252", "Zahnräder")],
)
def test_encodings(tmp_path, encoding, title):
    case = f'study =\u00a0"gear-root"\ntitle = "{title}"\n[parameters]\nteeth = 25\nmodule = 4.5\nface_width = 40\n'
    (tmp_path / "a.toml").write_text(case + "tangential_force = 1", encoding=encoding, newline="\r\n")
    assert load_case(tmp_path / "a.toml").settings.title == title
    assert values(read(tmp_path, f"{title}\n{CLEAN}".replace("\n", "\r\n").encode(encoding))) == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "face_width;force\n4,5;5000\n1,125;12500,5\n",
        "face_width;force\n4,5;5.000\n1,125;12.500,5\n",
        'face_width,force\n4.5,"5,000"\n1.125,"12,500.5"\n',
        'face_width,force\n"4,5",5 000\n"1,125","12 500,5"\n',
        "face_width\tforce\n4.5\t5000\n1.125\t12500.5",
        "face_width   force\n4.5   5000\n1.125  12500.5",
        "sep=,\nForce\nA title, with a comma\n\n" + CLEAN.replace("\n", ",\n,,\n\n"),
        "FACE WIDTH [cm], Force (kN)\n0.45, 5\n0.1125, 12.5005\n",
        "FaceWidth, мм;Force, кН\n4,5;5\n1,125;12,5005\n",
        "face_width,force\ncm,[kN]\n0.45,5\n0.1125,12.5005\n",
        "face_width,force\n-,-\n4.5,5000\n1.125,12500.5\n",
        "face_width [cm],force\n4.5 mm,5 kN\n0.1125,12500.5\n",
        ',face_width,force,Who,#mass\n0,4.5,5000,"two\nlines",3\n# a comment\n1,1.125,12500.5,,4\n',
        "name,face_width,force\na,4.5,5000\nname,face_width,force\nb,1.125,12500.5\nTotal,5.625,17500.5\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    assert values(read(tmp_path, text)) == VALUES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("face_width;force\n4;1,234\n4;7", "'1,234' is ambiguous"),
        ("face_width;force\n4;5.000\n4;7", "'5.000' is ambiguous"),
        ('face_width,force\n4.5,"1,234"\n4,7', "'1,234' is ambiguous"),
        ("face_width,force\n4,5,5000\n4,7", "decimals with a point"),
        ("face_width,force\n#DIV/0!,1\n4,7", "face_width: '#DIV/0!' is not a number"),
        ('face_width,force\n4,"1\n4,7', "quotation mark is not closed"),
        ("face_width,layers\n4,2 3 cm\n4,7", "a unit to only some"),
        ('face_width,layers\n4,"2,3"\n4,7', "'2,3' is ambiguous"),
    ],
)
def test_a_bad_row_names_its_cause_and_spares_the_next(tmp_path, text, cause):
    bad, good = read(tmp_path, text).each()
    assert cause in bad.problem
    assert bad.place == "table.csv: row 2"
    assert good.changes["face_width"] == 4


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("force\n", "no rows below"),
        ("1,2\n3,4\n", "no header"),
        ("force,face_widht\n1,2\n", "face_widht: unknown column; did you mean 'face_width'"),
        ("force,b\n1,2\n", "b: unknown column"),
        ("force,Force [kN]\n1,2\n", "force: has two columns"),
        ("force [kg],face_width\n1,2\n", "force: the unit 'kg' has the wrong dimension"),
        ("force,face_width\nKN,mm\n1,2\n", "case matters"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        ("force\n" + "1\n" * (MAX_CASES + 1), "limit of 100,000 cases"),
    ],
    ids=lambda value: repr(value[:25]),
)
def test_what_spoils_every_row_is_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"table.csv: .*{re.escape(cause)}"):
        read(tmp_path, content)


@pytest.mark.parametrize("cell", ["2.5 3", "2.5;3", "[2.5, 3]", "2.5,3", "2,5 + 3", "2,5; 3", "2.5 mm; 0.3 cm"])
def test_a_list_fits_in_a_cell(tmp_path, cell):
    assert values(read(tmp_path, f'force,layers\n1,"{cell}"')) == [{"force": 1, "layers": [2.5, 3]}]


def test_whatever_is_skipped_or_filled_in_is_told(tmp_path):
    rows = read(tmp_path, "layers,3\nname,face_width,force,Who\na,4,,me\nSum,4,,\n")
    assert values(rows) == [{"face_width": 4}]
    for told in ("row 1 lies above", "first row 3, have empty cells", "row 4 is a total", "'Who' is not a parameter"):
        assert told in " ".join(rows.warnings)


def test_workbook_with_a_title_an_offset_and_numbers_as_text(tmp_path):
    rows = [["Wheels"], [], [None, "Face width [cm]", "Force"], [None, 0.45, 5000], [], [None, "0,1125", 12500.5]]
    assert values(table_rows(workbook(tmp_path, rows), Part)) == VALUES


def test_workbook_cells_that_hold_no_number_do_not_fall_back_on_the_default(tmp_path):
    rows = [["face_width", "force"], [4, 7], [None, 8], ["=A2*2", 9], [datetime.date(2024, 5, 2), 10]]
    _, merged, formula, date = values(table_rows(workbook(tmp_path, rows, merge="A2:A3"), Part))
    assert merged == {"face_width": 4, "force": 8}
    assert "formula with no stored value" in formula
    assert "is a date" in date


def test_a_workbook_that_unpacks_to_too_much_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 1_000_000)
    path = workbook(tmp_path, [["force"], [1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2_000_000)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        table_rows(path, Part)


QUICK = settings(derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])


@QUICK
@given(st.lists(st.integers(1, 10**8), min_size=2, max_size=2), st.sampled_from([",.", ";.", ";,", "\t,", "\t."]))
def test_a_number_is_read_exactly_or_refused_as_ambiguous(tmp_path, thousandths, marks):
    width, force = (count / 1000 for count in thousandths)
    cells = (repr(value).replace(".", marks[1]) for value in (width, force))
    (found,) = values(read(tmp_path, f"face_width{marks[0]}force\n{marks[0].join(cells)}"))
    assert found == {"face_width": width, "force": force} or "ambiguous" in found


@QUICK
@given(st.one_of(st.binary(max_size=30), st.text('12.,;"[] \n\t#-mk', max_size=30).map(str.encode)))
def test_any_bytes_give_rows_or_an_input_error(tmp_path, tail):
    try:
        rows = read(tmp_path, b"force,layers,mode\n" + tail)
    except InputError:
        return
    assert len(values(rows)) == rows.count
