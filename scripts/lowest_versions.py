"""Installs verifem beside the lowest version of each library that pyproject.toml allows, and runs cases there."""

import subprocess
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Between them they read a drawing, convert units, solve a contact, and draw every kind of picture.
CASES = "tests/drawn/cases/bezier-chain.toml", "validation/cases/part/nafems-punch.toml"


def main() -> None:
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    lowest = [requirement.replace(">=", "==") for requirement in declared]
    with tempfile.TemporaryDirectory(prefix="verifem-") as folder:
        venv.create(Path(folder, "venv"), with_pip=True)
        programs = Path(folder, "venv", "bin")
        subprocess.run([programs / "pip", "install", "--quiet", "--editable", ROOT, *lowest], check=True)
        for arguments in (["--help"], ["list", "gear-root"], *(["run", ROOT / case] for case in CASES)):
            subprocess.run([programs / "verifem", *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    print("verifem runs on the lowest versions that it declares.")


if __name__ == "__main__":
    main()
