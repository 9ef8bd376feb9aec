"""Installs the package as users do. These tests compile the program, so they are the slow ones."""

import subprocess
import sys
import zipfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation"]


def check_installed(target: Path) -> None:
    """With an empty PATH and no setting, only the package's own program can answer."""
    script = "import graphtsp, networkx; print(graphtsp.traveling_salesman_problem(networkx.path_graph(3)))"
    env = {"PYTHONPATH": str(target), "PATH": ""}
    assert subprocess.check_output([sys.executable, "-c", script], env=env) == b"[0, 1, 2, 1, 0]\n"
    assert "solve" in subprocess.check_output([target / "bin" / "graphtsp", "--help"], env=env, text=True)


def test_the_wheel_carries_the_program(tmp_path: Path) -> None:
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, PACKAGE], check=True)
    (wheel,) = tmp_path.glob("graphtsp-*-py3-none-*.whl")
    assert not wheel.name.endswith("-any.whl")
    assert "graphtsp/py.typed" in zipfile.ZipFile(wheel).namelist()
    subprocess.run([*PIP, "install", *OFFLINE, "--target", tmp_path / "site", wheel], check=True)
    check_installed(tmp_path / "site")


def test_installing_from_git_builds_the_program(tmp_path: Path) -> None:
    url = f"git+{PACKAGE.parents[1].as_uri()}#subdirectory=plugins/python"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", tmp_path, url], check=True)
    check_installed(tmp_path)
