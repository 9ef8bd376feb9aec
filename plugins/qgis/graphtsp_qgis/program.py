"""Finds the graphtsp program, and runs it so that QGIS can cancel it."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import time
from pathlib import Path
from typing import Any

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException

SETTING = "GRAPHTSP_PROGRAM"
POLL_SECONDS = 0.1

# The program's messages name its flags, for which the dialog has parameters.
PARAMETERS = {
    "--allow-late": "Allow late stops",
    "--allow-private": "Use private roads",
    "--close-gaps": "Join line ends within",
    "--depart": "Leave at",
    "--direction-field": "Direction field",
    "--each-direction": "Cover two-way streets both ways",
    "--ferries": "Take ferries by car",
    "--max-snap": "Greatest distance from a stop to a road",
    "--profile": "Travel by",
    "--service": "Time at each stop",
    "--skip-unreachable": "Skip stops that cannot be reached",
    "--time-limit": "Time limit",
    "--u-turns": "Where U-turns are allowed",
    "--vehicle": "Size",
}


class Canceled(Exception):
    """The user pressed Cancel."""


def advance(feedback: Any, percent: float) -> None:
    """Show progress, and leave the algorithm if it was canceled."""
    if feedback.isCanceled():
        raise Canceled
    feedback.setProgress(percent)


def find() -> str:
    name = ProcessingConfig.getSetting(SETTING) or "graphtsp"
    path = shutil.which(name)
    if path is None:
        raise QgsProcessingException(
            f"The program {name} was not found. Unpack a graphtsp release, or run "
            "'go install ./cmd/graphtsp' in its source folder. Then put the program on PATH, "
            "or name it under Settings > Options > Processing > Providers > graphtsp."
        )
    return os.path.abspath(path)


def run(command: list[str], folder: Path, time_limit: float, feedback: Any) -> None:
    """Run a command in a folder. Progress is the share of the time limit that has passed."""
    started = time.monotonic()
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        try:
            while (messages := _wait(process)) is None:
                advance(
                    feedback, min(100, 100 * (time.monotonic() - started) / time_limit) if time_limit else 0
                )
        finally:
            process.kill()
    messages = _with_parameters(messages)
    if process.returncode != 0:
        raise QgsProcessingException(messages or f"graphtsp ended with status {process.returncode}")
    for line in messages.splitlines():
        (feedback.pushWarning if line.startswith("warning") else feedback.pushInfo)(line)


def _with_parameters(message: str) -> str:
    """What stands in quotes is the user's own text, and stays."""
    flag_or_quote = r'"(?:[^"\\\n]|\\.)*"|--[a-z-]+'
    return re.sub(flag_or_quote, lambda m: f"'{PARAMETERS[m[0]]}'" if m[0] in PARAMETERS else m[0], message)


def _wait(process: subprocess.Popen[bytes]) -> str | None:
    try:
        return process.communicate(timeout=POLL_SECONDS)[1].decode(errors="replace").strip()
    except subprocess.TimeoutExpired:
        return None
