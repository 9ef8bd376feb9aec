"""Turns the program's tour into features, in the CRS of the stops."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from .export import WGS84, features_of

# A field's type is a QMetaType from QGIS 3.38 on, and Qt 6 has no other.
if Qgis.QGIS_VERSION_INT >= 33800:
    INTEGER, REAL, TEXT = QMetaType.Type.Int, QMetaType.Type.Double, QMetaType.Type.QString
else:
    INTEGER, REAL, TEXT = QVariant.Int, QVariant.Double, QVariant.String

# Each output field's type, and the property of the GeoJSON tour that fills it.
LEG_FIELDS = {
    "leg": (INTEGER, "order"),
    "from_stop": (TEXT, "from"),
    "to_stop": (TEXT, "to"),
    "cost": (REAL, "cost"),
    "distance": (REAL, "distance"),
    "time": (REAL, "time"),
    "streets": (TEXT, "streets"),
    "directions": (TEXT, "directions"),
}
STOP_FIELDS = {
    "tsp_order": (INTEGER, "order"),
    "tsp_metres": (REAL, "total_distance"),
    "tsp_secs": (REAL, "total_time"),
    "tsp_snap": (REAL, "snap_distance"),
}
CLOCK_FIELDS = {
    "tsp_arrive": (TEXT, "arrive"),
    "tsp_begin": (TEXT, "begin"),
    "tsp_leave": (TEXT, "leave"),
    "tsp_late": (REAL, "late"),
}
PASS_FIELDS = {"pass": (INTEGER, "order"), "role": (TEXT, "role"), "distance": (REAL, "distance")}
SKIPPED_FIELDS = {"tsp_reason": (TEXT, "reason")}


def leg_fields() -> Any:
    return _fields(LEG_FIELDS)


def pass_fields() -> Any:
    return _fields(PASS_FIELDS)


def stop_fields(stops: Any, report: dict[str, Any]) -> Any:
    return QgsProcessingUtils.combineFields(stops.fields(), _fields(_stop_columns(report)))


def _stop_columns(report: dict[str, Any]) -> dict[str, tuple[Any, str]]:
    return STOP_FIELDS | CLOCK_FIELDS if "depart" in report else STOP_FIELDS


def skipped_fields(stops: Any) -> Any:
    return QgsProcessingUtils.combineFields(stops.fields(), _fields(SKIPPED_FIELDS))


def legs(tour: dict[str, Any], crs: Any, context: Any) -> Iterator[Any]:
    return _lines(_of_kind(tour, "leg"), LEG_FIELDS, crs, context)


def passes(tour: dict[str, Any], crs: Any, context: Any) -> Iterator[Any]:
    """Return what serves a street, what is deadhead, and the streets that are left out."""
    found = _of_kind(tour, "pass") + _of_kind(tour, "uncovered")
    for properties in (line["properties"] for line in found):
        properties["role"] = {True: "serve", False: "deadhead", None: "uncovered"}[properties.get("serves")]
    return _lines(found, PASS_FIELDS, crs, context)


def _lines(found: list[Any], columns: dict[str, tuple[Any, str]], crs: Any, context: Any) -> Iterator[Any]:
    transform = QgsCoordinateTransform(WGS84, crs, context.transformContext())
    for item in found:
        line = QgsGeometry.fromPolylineXY([QgsPointXY(x, y) for x, y in item["geometry"]["coordinates"]])
        line.transform(transform)
        feature = QgsFeature(_fields(columns))
        feature.setGeometry(line)
        feature.setAttributes(_values(item, columns))
        yield feature


def originals(stops: Any, ids: dict[str, int]) -> dict[str, Any]:
    """Return each stop's feature as its layer has it."""
    features = {feature.id(): feature for feature in features_of(stops, QgsFeatureRequest())}
    return {name: features[number] for name, number in ids.items()}


def ordered_stops(tour: dict[str, Any], report: dict[str, Any], features: dict[str, Any]) -> Iterator[Any]:
    for stop in _of_kind(tour, "stop"):
        if "node" not in stop["properties"]:  # as the ends have that a walk along streets adds
            yield _extended(features[stop["properties"]["id"]], _values(stop, _stop_columns(report)))


def skipped_stops(report: dict[str, Any], features: dict[str, Any]) -> Iterator[Any]:
    for name in report["skipped"]:
        lead = f"skipped: stop {json.dumps(name, ensure_ascii=False)} "
        reasons = (warning[len(lead) :] for warning in report["warnings"] if warning.startswith(lead))
        yield _extended(features[name], [next(reasons, "cannot be reached")])


def _extended(original: Any, values: list[Any]) -> Any:
    feature = QgsFeature(original)
    feature.setAttributes(feature.attributes() + values)
    return feature


def _of_kind(tour: dict[str, Any], kind: str) -> list[Any]:
    return [feature for feature in tour["features"] if feature["properties"]["kind"] == kind]


def _values(feature: dict[str, Any], columns: dict[str, tuple[Any, str]]) -> list[Any]:
    return [feature["properties"].get(name) for _, name in columns.values()]


def _fields(columns: dict[str, tuple[Any, str]]) -> Any:
    fields = QgsFields()
    for name, (kind, _) in columns.items():
        fields.append(QgsField(name, kind))
    return fields
