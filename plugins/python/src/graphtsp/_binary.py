"""Finds and runs the graphtsp program."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from ._errors import BY_EXIT_CODE, GraphTSPError
from ._options import with_keywords

BUNDLED = Path(__file__).parent / "bin" / ("graphtsp.exe" if sys.platform == "win32" else "graphtsp")


def find() -> str:
    """Return the program: GRAPHTSP_BINARY, else the wheel's own, else the one on PATH."""
    path = os.environ.get("GRAPHTSP_BINARY") or (
        str(BUNDLED) if BUNDLED.exists() else shutil.which("graphtsp")
    )
    if path is None:
        raise GraphTSPError("the graphtsp program is missing: install the wheel, or set GRAPHTSP_BINARY")
    return path


def run(arguments: list[str], folder: Path) -> dict[str, Any]:
    """Run a command, and return its report. Messages leave out the folder of its temporary files."""
    program = find()
    try:
        done = subprocess.run(
            [os.path.abspath(shutil.which(program) or program), *arguments, "--report=-"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise GraphTSPError(f"cannot run {program}: {error.strerror}") from error
    if done.returncode != 0:
        message = with_keywords(done.stderr.strip().replace(f"{folder}{os.sep}", ""))
        message = message or f"graphtsp ended with status {done.returncode}"
        raise BY_EXIT_CODE.get(done.returncode, GraphTSPError)(message)
    report: dict[str, Any] = json.loads(done.stdout)
    return report


def main() -> None:
    """Be the `graphtsp` command that the wheel installs."""
    if not BUNDLED.exists():
        sys.exit("this copy of the graphtsp package carries no program; install the wheel")
    command = [str(BUNDLED), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
