"""Builds the zip that QGIS installs: python3 plugins/qgis/build_zip.py [dist/graphtsp_qgis.zip]"""

import sys
import zipfile
from pathlib import Path

PLUGIN = Path(__file__).resolve().parent / "graphtsp_qgis"


def build(target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    files = [*sorted(PLUGIN.glob("*.py")), PLUGIN / "metadata.txt", PLUGIN.parents[2] / "LICENSE"]
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, f"{PLUGIN.name}/{file.name}")


if __name__ == "__main__":
    build(Path(sys.argv[1] if len(sys.argv) > 1 else "dist/graphtsp_qgis.zip"))
