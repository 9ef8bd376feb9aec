"""Writes QGIS's roads and stops as files for the program, in WGS 84."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingFeatureSource,
)
from qgis.PyQt.QtCore import QDateTime, QTime

from .program import advance

WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")
METRES_PER_SECOND_IN_KMH = 1 / 3.6


@dataclass(frozen=True)
class RoadFields:
    """The fields of a road layer that matter. An empty name means none."""

    direction: str
    name: str
    speed: str
    default_speed: float


def text(feature: Any, field: str) -> str:
    """Return an attribute as the user would type it."""
    value = feature[field] if field else None
    if value is None or value == NULL:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, QDateTime):
        return str(value.toString("yyyy-MM-dd HH:mm:ss"))
    if isinstance(value, QTime):
        return str(value.toString("HH:mm:ss"))
    return str(value)


def write_roads(path: Path, source: Any, fields: RoadFields, context: Any, feedback: Any) -> None:
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(WGS84, context.transformContext())
    ruler.setEllipsoid("WGS84")
    level = next((name for name in source.fields().names() if name.lower() == "layer"), "")

    def describe(feature: Any) -> dict[str, Any]:
        speed = _speed(feature, fields) * METRES_PER_SECOND_IN_KMH
        return {
            "direction": text(feature, fields.direction),
            "name": text(feature, fields.name),
            "layer": _level(text(feature, level)),
            "time": round(ruler.measureLength(feature.geometry()) / speed, 6),
        }

    features = _in_degrees(source, context, feedback)
    _write(path, ((feature, describe(feature)) for feature in features if feature.hasGeometry()))


def write_stops(
    path: Path, source: Any, id_field: str, times: dict[str, str], context: Any, feedback: Any
) -> dict[str, int]:
    """Return the feature that each stop's id stands for. times has the field for each column of the clock."""
    features: dict[str, int] = {}

    def describe(feature: Any) -> dict[str, Any]:
        name = text(feature, id_field).strip() or f"feature {feature.id()}"
        if not feature.hasGeometry() or feature.geometry().constGet().nCoordinates() != 1:
            raise QgsProcessingException(f"The stop {name} is not one point. Give it one, or leave it out.")
        while name in features:
            name += f" (feature {feature.id()})"
        features[name] = feature.id()
        return {"id": name} | {column: text(feature, field) for column, field in times.items() if field}

    _write(path, ((feature, describe(feature)) for feature in _in_degrees(source, context, feedback)))
    return features


def write_areas(path: Path, source: Any, context: Any, feedback: Any) -> None:
    _write(path, ((area, {}) for area in _in_degrees(source, context, feedback) if area.hasGeometry()))


def _speed(feature: Any, fields: RoadFields) -> float:
    value = text(feature, fields.speed).strip()
    try:
        speed = float(value or 0)
    except ValueError:
        speed = -1
    if not 0 <= speed < float("inf"):
        raise QgsProcessingException(f"Road {feature.id()} has the speed {value!r}. Give km/h as a number.")
    return speed or fields.default_speed


def _level(value: str) -> str | None:
    """A field called layer may be OpenStreetMap's level, or only the name of a merged layer."""
    return value if value.lstrip("-").isdecimal() else None


def _in_degrees(source: Any, context: Any, feedback: Any) -> Iterator[Any]:
    if not source.sourceCrs().isValid():
        raise QgsProcessingException(f"The layer {source.sourceName()} has no CRS. Assign one first.")
    failed: list[Any] = []
    request = QgsFeatureRequest().setDestinationCrs(WGS84, context.transformContext())
    request.setTransformErrorCallback(failed.append)
    count = max(source.featureCount(), 1)
    for done, feature in enumerate(features_of(source, request)):
        advance(feedback, 100 * done / count)
        yield feature
    if failed:
        raise QgsProcessingException(f"{source.sourceName()} does not fit its CRS. Assign the right one.")


def features_of(source: Any, request: Any) -> Any:
    """A line that crosses itself is a fine road, so no geometry is refused or skipped as invalid."""
    return source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)


def _write(path: Path, features: Iterator[tuple[Any, dict[str, Any]]]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write('{"type": "FeatureCollection", "features": [')
        for number, (feature, properties) in enumerate(features):
            geometry = feature.geometry()
            geometry.convertToStraightSegment()
            file.write(",\n" if number else "\n")
            file.write(f'{{"type": "Feature", "properties": {json.dumps(properties)}, ')
            file.write(f'"geometry": {geometry.asJson()}}}')
        file.write("\n]}\n")
