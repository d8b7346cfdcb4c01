"""Case files: what is accepted, and what the refusals say."""

import re
import subprocess
import sys

import pytest

from validation.core.errors import InputError
from validation.inputs.case import MAX_CASE_BYTES
from validation.loading import load_case

GEAR = 'study = "gear-root"\n[parameters]\nteeth = 25\nmodule = 4\nface_width = "4 cm"\ntangential_force = "5 kN"\n'


def saved(folder, text):
    (folder / "gear.toml").write_text(text, encoding="utf-8")
    return folder / "gear.toml"


def test_keys_and_words_in_any_letter_case(tmp_path):
    text = GEAR.upper().replace("4 CM", "4 cm").replace("5 KN", "5 kN").replace("FACE_WIDTH", '"Face width"')
    check = '[[Check]]\nQuantity = "Root_Stress"\nValue = "0.124 GPa"\nTolerance = "2 %"\nSource = "x"\n'
    case = load_case(saved(tmp_path, text + 'Load-Point = "TIP"\n' + check))
    assert (case.parameters.face_width, case.parameters.tangential_force) == (40, 5000)
    assert (case.settings.check[0].value, case.settings.check[0].tolerance) == (124, 0.02)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "study: is missing"),
        (GEAR.replace("study", "stuyd"), "stuyd: unknown key; did you mean 'study'"),
        (GEAR.replace("gear-root", "gear-rot"), "did you mean 'gear-root'"),
        (GEAR.replace("teeth", "teth"), "teth: unknown key; did you mean 'teeth'"),
        (GEAR.replace("teeth = 25\n", ""), "teeth: is missing"),
        (GEAR.replace("[parameters]\n", ""), "below the line [parameters]"),
        (GEAR.replace("25", "25.5"), "teeth: must be a valid integer"),
        (GEAR.replace("= 4", "= -4"), "module: must be positive"),
        (GEAR.replace("= 4", "= nan"), "module: must be a finite number"),
        (GEAR.replace("= 4", "= 4,5"), "decimal point"),
        (GEAR.replace("5 kN", "5 kg"), "tangential_force: the unit 'kg' has the wrong dimension"),
        (GEAR + "Teeth = 30\n", "teeth: is given twice"),
        ("format = 2\n" + GEAR, "format: must be less than or equal to 1"),
        ("band = 0\n" + GEAR, "band: must be positive"),
        ("formula = 3\n" + GEAR, "formula: must be tables in double brackets"),
        (GEAR + '[[check]]\nquantity = "root_stres"\nsource = ""\n', "did you mean 'root_stress'"),
        (GEAR + '[[check]]\nquantity = "root_stress"\nsource = ""\nvalu = 1\n', "did you mean 'value'"),
        (GEAR.replace("teeth = 25\n", "") + "[sweep]\nteeth = [20]\n", "run it with `verifem sweep`"),
        ("a = " + "[" * 5000, "not valid TOML"),
        (GEAR + "#" * MAX_CASE_BYTES, "larger than the limit of 1 MB"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals_name_the_file_the_key_and_the_remedy(tmp_path, text, message):
    with pytest.raises(InputError, match=f"gear.toml: .*{re.escape(message)}"):
        load_case(saved(tmp_path, text))


@pytest.mark.parametrize("command", ["run", "sweep"])
def test_bad_input_exits_with_2_and_no_traceback(tmp_path, command):
    path = saved(tmp_path, GEAR + '"\\u001b[31m" = 1\n[sweep]\nmodule = [2]\n')
    done = subprocess.run([sys.executable, "-m", "verifem", command, path, "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"error: {path}: ")
    assert "Traceback" not in done.stderr
    assert "\x1b" not in done.stderr


def test_run_loads_no_sweep_code():
    script = "import sys, validation.cli, validation.commands.run; sys.exit('validation.sweep' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
