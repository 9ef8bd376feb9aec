"""Installs the zip into a fresh QGIS profile and runs it there, headless.

Run with the Python that has PyQGIS, and with graphtsp on PATH: /usr/bin/python3 plugins/qgis/test_qgis.py
"""

from __future__ import annotations

import os
import re
import sys
import tempfile
import unittest
import zipfile
from collections import Counter
from pathlib import Path
from typing import Any
from unittest import mock

from qgis import core, utils
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QTime

import build_zip

REPOSITORY = Path(__file__).resolve().parents[2]
SCRATCH = tempfile.TemporaryDirectory()
HOME = Path(SCRATCH.name)
PLUGINS = HOME / "profiles/default/python/plugins"
os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(HOME), XDG_RUNTIME_DIR=str(HOME))
APPLICATION = QgsApplication([], False)

# A block of 100 m by 300 m in UTM, whose south side is one-way eastward, and an island.
ROADS = [
    ("LINESTRING(0 0, 100 0)", "F", 50, "South"),
    ("LINESTRING(100 0, 100 300)", None, 50, "East"),
    ("MULTILINESTRING((100 300, 0 300), (0 300, 0 0))", "B", None, "North and West"),
    ("LINESTRING(2000 0, 2100 0)", "B", 50, "Island"),
]
STOPS = [("POINT(80 -3)", "depot"), ("POINT(20 -4)", "=shop")]
UTM_SCALE = 0.9996
SPHERE_TOLERANCE = 0.004


def setUpModule() -> None:
    build_zip.build(HOME / "plugin.zip")
    zipfile.ZipFile(HOME / "plugin.zip").extractall(PLUGINS)
    APPLICATION.initQgis()
    sys.path[:0] = [
        str(PLUGINS),
        QgsApplication.pkgDataPath() + "/python/plugins",
        QgsApplication.pkgDataPath() + "/python",
    ]
    utils.plugin_paths = [str(PLUGINS)]
    utils.updateAvailablePlugins()


def tearDownModule() -> None:
    SCRATCH.cleanup()


def layer(kind: str, fields: str, rows: list[Any]) -> Any:
    made = QgsVectorLayer(f"{kind}?crs=EPSG:32632&{fields}", kind, "memory")
    for wkt, *attributes in rows:
        feature, geometry = QgsFeature(), QgsGeometry.fromWkt(wkt)
        geometry.translate(500_000, 5_150_000)
        feature.setGeometry(geometry)
        feature.setAttributes(attributes)
        made.dataProvider().addFeature(feature)
    return made


def stops(*more: tuple[str, str]) -> Any:
    return layer("Point", "field=who:string", [*STOPS, *more])


class InQgis(unittest.TestCase):
    def setUp(self) -> None:
        self.assertTrue(utils.loadPlugin("graphtsp_qgis") and utils.startPlugin("graphtsp_qgis"))
        self.addCleanup(utils.unloadPlugin, "graphtsp_qgis")
        self.context, self.feedback = QgsProcessingContext(), QgsProcessingFeedback()
        self.context.setProject(QgsProject.instance())

    def solve(self, **parameters: Any) -> Any:
        roads = layer("MultiLineString", "field=way:string&field=kmh:double&field=street:string", ROADS)
        defaults = {"INPUT": roads, "STOPS": stops(), "ID_FIELD": "who", "NAME_FIELD": "street"}
        outputs = dict.fromkeys(["OUTPUT", "OUTPUT_STOPS", "OUTPUT_NON_ROUTABLE"], "memory:")
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("graphtsp:layertour")
        return algorithm.run(defaults | outputs | parameters, self.context, self.feedback, {}, False)[0]

    def features(self, output: str) -> list[Any]:
        return list(self.context.getMapLayer(output).getFeatures())

    def assertNear(self, got: float, in_utm: float) -> None:
        self.assertAlmostEqual(got, in_utm / UTM_SCALE, delta=in_utm * SPHERE_TOLERANCE)

    def test_two_way_by_default(self) -> None:
        self.assertNear(self.solve()["COST"], 120)

    def test_one_way_streets_and_outputs(self) -> None:
        progress: list[float] = []
        self.feedback.progressChanged.connect(progress.append)
        result = self.solve(DIRECTION_FIELD="way", VALUE_FORWARD="F", VALUE_BOTH="B")
        self.assertEqual((result["STATUS"], result["LOWER_BOUND"]), ("optimal", result["COST"]))
        self.assertNear(result["COST"], 800)
        legs = self.features(result["OUTPUT"])
        self.assertEqual([round(leg.geometry().length()) for leg in legs], [740, 60])
        self.assertEqual(legs[0]["streets"], "South > East > North and West > South")
        ordered = [
            (s["who"], s["tsp_order"], round(s["tsp_snap"])) for s in self.features(result["OUTPUT_STOPS"])
        ]
        self.assertEqual(ordered, [("depot", 1, 3), ("=shop", 2, 4)])
        self.assertTrue(progress == sorted(progress) and len(progress) > 2 and progress[-1] == 100, progress)

    def test_fastest_open_tour(self) -> None:
        result = self.solve(STRATEGY=1, SPEED_FIELD="kmh", DEFAULT_SPEED=5, SHAPE=1, START="=shop")
        self.assertNear(result["COST"], 60 / (50 / 3.6))
        self.assertEqual([s["who"] for s in self.features(result["OUTPUT_STOPS"])], ["=shop", "depot"])

    def test_clock_and_windows(self) -> None:
        rows = [
            ("POINT(80 -3)", "depot", None, None),
            ("POINT(20 -4)", "near", QTime(9, 0), None),
            ("POINT(103 250)", "far", None, "8:05"),
        ]
        timed = layer("Point", "field=who:string&field=opens:time&field=closes:string", rows)
        clock = {"STOPS": timed, "SERVICE": "5m", "EARLIEST_FIELD": "opens", "LATEST_FIELD": "closes"}
        _, far, near = self.features(self.solve(**clock, DEPART="08:00")["OUTPUT_STOPS"])
        self.assertEqual((far["who"], near["tsp_begin"], near["tsp_leave"]), ("far", "09:00:00", "09:05:00"))
        with self.assertRaisesRegex(QgsProcessingException, "(?s)Allow late stops.*far"):
            self.solve(**clock, DEPART="08:10")
        _, far, _ = self.features(self.solve(**clock, DEPART="08:10", ALLOW_LATE=True)["OUTPUT_STOPS"])
        self.assertAlmostEqual(far["tsp_late"], 300 + 270 / (50 / 3.6), delta=1)

    def test_unreachable_stops(self) -> None:
        with self.assertRaisesRegex(QgsProcessingException, "(?s)Skip stops that.*lighthouse"):
            self.solve(STOPS=stops(("POINT(2050 0)", "lighthouse")))
        result = self.solve(STOPS=stops(("POINT(2050 0)", "lighthouse")), SKIP_UNREACHABLE=True)
        (skipped,) = self.features(result["OUTPUT_NON_ROUTABLE"])
        self.assertEqual((skipped["who"], skipped["tsp_reason"][:10]), ("lighthouse", "is cut off"))

    def test_streets_inside_areas(self) -> None:
        wkt = "POLYGON((-9 -9, 2200 -9, 2200 9, 109 9, 109 309, 91 309, 91 9, -9 9, -9 -9))"
        areas = layer("Polygon", "field=name:string", [(wkt, "south, east and the island")])
        result = self.solve(STOPS=None, ID_FIELD=None, AREAS=areas, OUTPUT_PASSES="memory:")
        metres: Counter[str] = Counter()
        for line in self.features(result["OUTPUT_PASSES"]):
            metres[line["role"]] += round(line.geometry().length())
        self.assertEqual(metres, {"serve": 400, "deadhead": 400, "uncovered": 100})
        result = self.solve(AREAS=areas, SHAPE=1)
        self.assertEqual([s["who"] for s in self.features(result["OUTPUT_STOPS"])], ["depot", "=shop"])

    def test_saved_layers_keep_their_types(self) -> None:
        outputs = {
            name: str(HOME / f"{name}.gpkg") for name in ["OUTPUT", "OUTPUT_STOPS", "OUTPUT_NON_ROUTABLE"]
        }
        result = self.solve(STOPS=stops(("POINT(2050 0)", "007")), SKIP_UNREACHABLE=True, **outputs)
        for name, shape, types in [
            (
                "OUTPUT",
                "LineString",
                {"leg": "Integer", "from_stop": "String", "cost": "Real", "directions": "String"},
            ),
            ("OUTPUT_STOPS", "Point", {"who": "String", "tsp_order": "Integer", "tsp_metres": "Real"}),
            ("OUTPUT_NON_ROUTABLE", "Point", {"who": "String", "tsp_reason": "String"}),
        ]:
            saved = QgsVectorLayer(result[name])
            self.assertEqual(
                (QgsWkbTypes.displayString(saved.wkbType()), saved.crs().authid()), (shape, "EPSG:32632")
            )
            self.assertEqual({field: saved.fields().field(field).typeName() for field in types}, types)
            self.assertTrue(all(next(saved.getFeatures())[field] for field in types if field != "tsp_metres"))

    def test_qgis_3_and_4_accept_the_metadata(self) -> None:
        from pyplugin_installer.version_compare import isCompatible

        versions = [utils.pluginMetadata("graphtsp_qgis", f"qgis{end}imumVersion") for end in ["Min", "Max"]]
        self.assertTrue(isCompatible("3.22.0", *versions) and isCompatible("4.2.1", *versions))

    def test_enums_are_scoped_as_qt_6_demands(self) -> None:
        source = "".join(path.read_text(encoding="utf-8") for path in build_zip.PLUGIN.glob("*.py"))
        used = re.findall(r"\b(Qgs\w+)\.(\w+)", source)
        self.assertIn(("QgsFeatureSink", "Flag"), used)
        self.assertEqual([use for use in used if not callable(getattr(getattr(core, use[0]), use[1]))], [])

    def test_selected_stops_that_share_a_name(self) -> None:
        points = QgsProject.instance().addMapLayer(stops(("POINT(50 0)", "depot")))
        points.selectByExpression("who = 'depot'")
        result = self.solve(STOPS=QgsProcessingFeatureSourceDefinition(points.id(), True), SHAPE=2)
        self.assertNear(result["COST"], 30)

    def test_a_missing_program_is_explained(self) -> None:
        with (
            mock.patch.dict(os.environ, PATH=""),
            self.assertRaisesRegex(QgsProcessingException, "go install"),
        ):
            self.solve()

    def test_cancel_ends_the_program(self) -> None:
        from processing.core.ProcessingConfig import ProcessingConfig

        endless, pid = HOME / "endless", HOME / "pid"
        endless.write_text(f"#!/bin/sh\necho $$ > {pid}.new; mv {pid}.new {pid}; exec sleep 600\n")
        endless.chmod(0o700)
        ProcessingConfig.setSettingValue("GRAPHTSP_PROGRAM", str(endless))
        self.addCleanup(ProcessingConfig.setSettingValue, "GRAPHTSP_PROGRAM", "")
        self.feedback.progressChanged.connect(lambda _: pid.exists() and self.feedback.cancel())
        self.assertEqual(self.solve(TIME_LIMIT=5), {})
        self.assertRaises(ProcessLookupError, os.kill, int(pid.read_text()), 0)

    def test_the_manuals_example(self) -> None:
        manual = (REPOSITORY / "docs/plugins/qgis.md").read_text(encoding="utf-8")
        names: dict[str, Any] = {}
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(REPOSITORY)
        exec(manual.split("```python")[1].split("```")[0], names)
        result = names["result"]
        self.assertEqual(result["STATUS"], "optimal")
        self.assertEqual(result["OUTPUT_STOPS"].featureCount(), names["stops"].featureCount())
        legs = result["OUTPUT"].getFeatures()
        self.assertAlmostEqual(sum(leg["cost"] for leg in legs), result["COST"], places=3)


if __name__ == "__main__":
    unittest.main()
