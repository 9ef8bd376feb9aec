"""Compiles graphtsp with Go and puts it into the wheel. GOOS and GOARCH choose the platform."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The binary is static, so one Linux build serves glibc and musl alike.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class GoBuildHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        repository = Path(self.root).resolve().parents[1]
        go = shutil.which("go")
        if go is None or not (repository / "go.mod").is_file():
            raise RuntimeError("building graphtsp needs Go and the whole repository; or install a wheel")
        system, processor = subprocess.check_output([go, "env", "GOOS", "GOARCH"], text=True).split()

        self.scratch = tempfile.TemporaryDirectory()
        binary = Path(self.scratch.name, "graphtsp.exe" if system == "windows" else "graphtsp")
        subprocess.run(
            [go, "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./cmd/graphtsp"],
            cwd=repository,
            env={**os.environ, "CGO_ENABLED": "0"},
            check=True,
        )

        build_data["force_include"][str(binary)] = f"graphtsp/bin/{binary.name}"
        build_data["force_include"][str(repository / "LICENSE")] = "graphtsp/LICENSE"
        build_data["pure_python"] = False
        if (system, processor) in PLATFORM_TAGS:
            build_data["tag"] = f"py3-none-{PLATFORM_TAGS[system, processor]}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
