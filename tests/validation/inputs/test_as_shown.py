"""What a file shows its author is what it means: a cell with its number format, a name in its own code page."""

import openpyxl
import pytest

from validation import InputError
from validation.inputs.case_table import table_rows
from validation.inputs.text import read_text
from validation.studies import get_study


def row_of(tmp_path, header, value, number_format, study="gear-root"):
    book = openpyxl.Workbook()
    book.active.append([header])
    book.active.append([value])
    book.active["A2"].number_format = number_format
    book.save(tmp_path / "t.xlsx")
    (row,) = table_rows(tmp_path / "t.xlsx", get_study(study).parameters).each()
    return row


@pytest.mark.parametrize(
    ("header", "value", "number_format", "expected"),
    [
        *(("tangential_force", 5, shown, 5000) for shown in ('0.0 "kN"', r"0.0\ \k\N", "0 [$kN-409]", '"kN "0.0')),
        ("tangential_force [N]", 5, 'General" kN"', 5000),
        ("tangential_force", 5000, '0.0," kN"', 5000),
        ("tangential_force", 5, '#,##0.00_ "kN";[Red]-0 "kN"', 5000),
        *(("tangential_force [kN]", 5, shown, 5000) for shown in ("General", "0.00E+00", "#,##0_);(#,##0)", '"F = "0')),
        ("teeth", 20, '0 "teeth"', 20),
        ("pressure_angle", 20, '0"°"', 20),
        ("profile_shift [%]", 0.25, "0%", 0.25),
    ],
)
def test_a_cell_means_what_its_format_shows(tmp_path, header, value, number_format, expected):
    assert list(row_of(tmp_path, header, value, number_format).changes.values()) == [pytest.approx(expected)]


@pytest.mark.parametrize("number_format", ['0 "KN"', '0 "mm"', '[>=1000]0,"kN";0"N"'])
def test_a_format_with_a_wrong_or_unsure_unit_is_refused(tmp_path, number_format):
    assert "number format" in row_of(tmp_path, "tangential_force", 5, number_format).problem


def test_a_cell_may_be_a_fraction_or_a_word_for_infinity(tmp_path):
    assert row_of(tmp_path, "layers [in]", "1 1/2; 1/4", "General", "roller").changes == {"layers": [38.1, 6.35]}
    assert row_of(tmp_path, "seat_radius", "flat", "General", "roller").changes == {"seat_radius": "flat"}


NAMES = {
    "gbk": ["齿轮", "第二级小齿轮", "起重机车轮", "试验", "轴", "工况1"],
    "cp932": ["歯車", "ピニオン", "クレーン車輪", "試験", "軸"],
    "cp949": ["기어", "피니언", "크레인 바퀴", "평기어 강도 계산"],
    "cp1251": ["КОЛЕСО", "Зубчасте колесо", "кН", "Нм", "Вал", "вариант А"],
    "cp1252": ["Größe", "GRÖßE", "it’s “x”", "Ø 20 µm", "pignon à dents", "N/mm²"],
}


@pytest.mark.parametrize(("encoding", "name"), [(page, name) for page, names in NAMES.items() for name in names])
def test_a_name_in_a_legacy_code_page(tmp_path, encoding, name):
    (tmp_path / "a.csv").write_text(f"name;teeth\n{name};20\n", encoding=encoding)
    try:
        found = read_text(tmp_path / "a.csv")
    except InputError as refusal:  # the Asian code pages share most of their codes; the refusal shows each reading
        found = str(refusal) * (encoding in ("gbk", "cp949"))
    assert name in found


def test_a_stray_byte_does_not_garble_the_rest_of_a_utf8_file(tmp_path):
    (tmp_path / "a.toml").write_bytes('title = "Größe, 12 µm"  # caf'.encode() + b"\xe9")
    assert read_text(tmp_path / "a.toml") == 'title = "Größe, 12 µm"  # caf\ufffd'


def test_a_name_that_is_as_good_in_two_code_pages_is_refused_unless_it_is_a_comment(tmp_path):
    (tmp_path / "a.toml").write_text('teeth = 20\ntitle = "案例"', encoding="gbk")
    with pytest.raises(InputError, match=r"line 2 is ambiguous.*案例.*UTF-8"):
        read_text(tmp_path / "a.toml")
    (tmp_path / "a.toml").write_text("teeth = 20  # 案例", encoding="gbk")
    assert read_text(tmp_path / "a.toml").startswith("teeth = 20")
