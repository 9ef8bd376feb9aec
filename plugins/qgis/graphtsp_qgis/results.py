"""Turns the program's tour into features, in the CRS of the stops."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QVariant

from .export import WGS84, features_of

# Each output field's type, and the property of the GeoJSON tour that fills it.
LEG_FIELDS = {
    "leg": (QVariant.Int, "order"),
    "from_stop": (QVariant.String, "from"),
    "to_stop": (QVariant.String, "to"),
    "cost": (QVariant.Double, "cost"),
    "distance": (QVariant.Double, "distance"),
    "time": (QVariant.Double, "time"),
    "streets": (QVariant.String, "streets"),
}
STOP_FIELDS = {
    "tsp_order": (QVariant.Int, "order"),
    "tsp_metres": (QVariant.Double, "total_distance"),
    "tsp_secs": (QVariant.Double, "total_time"),
    "tsp_snap": (QVariant.Double, "snap_distance"),
}


def leg_fields() -> Any:
    return _fields(LEG_FIELDS)


def stop_fields(stops: Any) -> Any:
    return QgsProcessingUtils.combineFields(stops.fields(), _fields(STOP_FIELDS))


def legs(tour: dict[str, Any], crs: Any, context: Any) -> Iterator[Any]:
    transform = QgsCoordinateTransform(WGS84, crs, context.transformContext())
    for leg in _of_kind(tour, "leg"):
        line = QgsGeometry.fromPolylineXY([QgsPointXY(x, y) for x, y in leg["geometry"]["coordinates"]])
        line.transform(transform)
        feature = QgsFeature()
        feature.setGeometry(line)
        feature.setAttributes(_values(leg, LEG_FIELDS))
        yield feature


def originals(stops: Any, ids: dict[str, int]) -> dict[str, Any]:
    """Return each stop's feature as its layer has it."""
    features = {feature.id(): feature for feature in features_of(stops, QgsFeatureRequest())}
    return {name: features[number] for name, number in ids.items()}


def ordered_stops(tour: dict[str, Any], features: dict[str, Any]) -> Iterator[Any]:
    for stop in _of_kind(tour, "stop"):
        feature = QgsFeature(features[stop["properties"]["id"]])
        feature.setAttributes(feature.attributes() + _values(stop, STOP_FIELDS))
        yield feature


def _of_kind(tour: dict[str, Any], kind: str) -> list[Any]:
    return [feature for feature in tour["features"] if feature["properties"]["kind"] == kind]


def _values(feature: dict[str, Any], columns: dict[str, tuple[Any, str]]) -> list[Any]:
    return [feature["properties"].get(name) for _, name in columns.values()]


def _fields(columns: dict[str, tuple[Any, str]]) -> Any:
    fields = QgsFields()
    for name, (kind, _) in columns.items():
        fields.append(QgsField(name, kind))
    return fields
