"""The two sources of roads: a line layer, and an OpenStreetMap file."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from . import export
from .tour import Call, TourAlgorithm, field_parameter, number_parameter

DIRECTIONS = ["forward", "backward", "both"]
PROFILES = ["car", "bicycle", "foot", "truck"]
U_TURNS = ["default", "anywhere", "stops", "dead-ends"]

HELP = (
    "Finds the shortest or fastest tour through the stops. The status is 'optimal' when no better tour "
    "exists, or 'feasible' when the time limit came before the proof. The cost is in metres or seconds.\n"
    "With areas, the tour also travels every street that lies inside them, and needs no stops.\n"
)


class LayerTour(TourAlgorithm):
    def name(self) -> str:
        return "layertour"

    def displayName(self) -> str:
        return "Shortest tour (road layer)"

    def shortHelpString(self) -> str:
        return HELP + "Lines join where they share a vertex, and never where they only cross."

    def road_parameters(self) -> tuple[Any, list[Any]]:
        return QgsProcessingParameterFeatureSource(
            "INPUT", "Roads", [QgsProcessing.SourceType.TypeVectorLine]
        ), [
            field_parameter("DIRECTION_FIELD", "Direction field", "INPUT"),
            *(
                QgsProcessingParameterString(f"VALUE_{way.upper()}", f"Value for {way}", optional=True)
                for way in DIRECTIONS
            ),
            QgsProcessingParameterEnum("DEFAULT_DIRECTION", "Default direction", DIRECTIONS, defaultValue=2),
            field_parameter("SPEED_FIELD", "Speed field (km/h)", "INPUT"),
            number_parameter("DEFAULT_SPEED", "Default speed (km/h)", 50, 0.001),
            field_parameter("NAME_FIELD", "Street name field", "INPUT"),
            number_parameter("TOLERANCE", "Join line ends within (m)", 0),
        ]

    def road_arguments(self, call: Call, folder: Path, feedback: Any) -> list[str]:
        fields = export.RoadFields(
            direction=call.text("DIRECTION_FIELD"),
            name=call.text("NAME_FIELD"),
            speed=call.text("SPEED_FIELD"),
            default_speed=call.number("DEFAULT_SPEED"),
        )
        export.write_roads(folder / "roads.geojson", call.source("INPUT"), fields, call.context, feedback)
        values = {way: call.text(f"VALUE_{way.upper()}") for way in DIRECTIONS}
        return [
            "roads.geojson",
            "--direction-field=direction",
            *(f"--value-{way}={value}" for way, value in values.items() if value),
            f"--default-direction={DIRECTIONS[call.choice('DEFAULT_DIRECTION')]}",
            f"--close-gaps={call.number('TOLERANCE')}",
        ]


class OsmTour(TourAlgorithm):
    def name(self) -> str:
        return "osmtour"

    def displayName(self) -> str:
        return "Shortest tour (OpenStreetMap file)"

    def shortHelpString(self) -> str:
        return HELP + "Access, one-way streets, speeds and turn restrictions come from the file."

    def road_parameters(self) -> tuple[Any, list[Any]]:
        files = "OpenStreetMap (*.pbf *.osm *.osm.gz *.osm.bz2);;All files (*.*)"
        return QgsProcessingParameterFile("INPUT", "OpenStreetMap file", fileFilter=files), [
            QgsProcessingParameterEnum("PROFILE", "Travel by", PROFILES, defaultValue=0),
            QgsProcessingParameterEnum("U_TURNS", "Where U-turns are allowed", U_TURNS, defaultValue=0),
            QgsProcessingParameterBoolean("ALLOW_PRIVATE", "Use private roads", False),
            QgsProcessingParameterBoolean("FERRIES", "Take ferries by car", False),
            QgsProcessingParameterString("VEHICLE", "Size, as in height=3.5,weight=7.5", optional=True),
        ]

    def road_arguments(self, call: Call, folder: Path, feedback: Any) -> list[str]:
        arguments = [os.path.abspath(call.text("INPUT")), f"--profile={PROFILES[call.choice('PROFILE')]}"]
        if policy := call.choice("U_TURNS"):
            arguments.append(f"--u-turns={U_TURNS[policy]}")
        if call.switch("ALLOW_PRIVATE"):
            arguments.append("--allow-private")
        if call.switch("FERRIES"):
            arguments.append("--ferries")
        if size := call.text("VEHICLE").strip():
            arguments.append(f"--vehicle={size}")
        return arguments
