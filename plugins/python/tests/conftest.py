"""The tests drive the program in GRAPHTSP_BINARY, or else one that they build."""

import os
import subprocess
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session", autouse=True)
def binary(tmp_path_factory: pytest.TempPathFactory) -> None:
    if "GRAPHTSP_BINARY" not in os.environ:
        path = tmp_path_factory.mktemp("bin") / "graphtsp"
        subprocess.run(["go", "build", "-o", path, "./cmd/graphtsp"], cwd=REPOSITORY, check=True)
        os.environ["GRAPHTSP_BINARY"] = str(path)
