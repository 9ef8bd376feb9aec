"""What both algorithms share: stops in, the program's run, and the tour out."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsWkbTypes,
)

from . import export, program, results

SHAPES = ["Return to the start", "End anywhere", "End at the last stop"]
END_AT_LAST = 2
FASTEST = 1


@dataclass(frozen=True)
class Call:
    """One run's parameters, for reading by name."""

    algorithm: Any
    parameters: dict[str, Any]
    context: Any

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context))

    def number(self, name: str) -> float:
        return float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))

    def choice(self, name: str) -> int:
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def switch(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBool(self.parameters, name, self.context))

    def source(self, name: str) -> Any:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return source

    def fill(self, name: str, fields: Any, kind: Any, crs: Any, features: Iterable[Any]) -> dict[str, Any]:
        """Write an output layer, unless the user left it out, and return its result."""
        sink, destination = self.algorithm.parameterAsSink(
            self.parameters, name, self.context, fields, kind, crs
        )
        if sink is None:
            return {}
        for feature in features:
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(f"Could not write to {destination}: {sink.lastError()}")
        return {name: destination}


def number_parameter(name: str, label: str, default: float, least: float = 0) -> Any:
    return QgsProcessingParameterNumber(
        name, label, QgsProcessingParameterNumber.Type.Double, default, minValue=least
    )


def field_parameter(name: str, label: str, layer: str) -> Any:
    return QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=True)


class TourAlgorithm(QgsProcessingAlgorithm):
    """A subclass supplies the roads."""

    def road_parameters(self) -> tuple[Any, list[Any]]:
        """Return the parameter INPUT, and the advanced ones that say how to read it."""
        raise NotImplementedError

    def road_arguments(self, call: Call, folder: Path, feedback: Any) -> list[str]:
        """Return the map's file, and the flags that say how to read it."""
        raise NotImplementedError

    def createInstance(self) -> TourAlgorithm:
        return type(self)()

    def initAlgorithm(self, config: Any = None) -> None:
        roads, advanced = self.road_parameters()
        lines, points = QgsProcessing.SourceType.TypeVectorLine, QgsProcessing.SourceType.TypeVectorPoint
        advanced += [
            number_parameter("POINT_TOLERANCE", "Greatest distance from a stop to a road (m)", 500, 0.001),
            QgsProcessingParameterBoolean("SKIP_UNREACHABLE", "Skip stops that cannot be reached", False),
            number_parameter("TIME_LIMIT", "Time limit (seconds; 0 is none)", 60),
        ]
        for parameter in advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        for parameter in [
            roads,
            QgsProcessingParameterFeatureSource("STOPS", "Stops", [points]),
            field_parameter("ID_FIELD", "Field that names the stops", "STOPS"),
            QgsProcessingParameterString("START", "Name of the start (empty: the first stop)", optional=True),
            QgsProcessingParameterEnum("SHAPE", "End of the tour", SHAPES, defaultValue=0),
            QgsProcessingParameterEnum("STRATEGY", "Tour to find", ["Shortest", "Fastest"], defaultValue=0),
            *advanced,
            QgsProcessingParameterFeatureSink("OUTPUT", "Route", lines),
            QgsProcessingParameterFeatureSink("OUTPUT_STOPS", "Ordered stops", points, optional=True),
            QgsProcessingParameterFeatureSink(
                "OUTPUT_NON_ROUTABLE", "Skipped stops", points, None, True, False
            ),
        ]:
            self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputString("STATUS", "Status"))
        self.addOutput(QgsProcessingOutputNumber("COST", "Cost"))
        self.addOutput(QgsProcessingOutputNumber("LOWER_BOUND", "Lower bound"))

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        with tempfile.TemporaryDirectory(prefix="graphtsp-") as folder:
            try:
                outputs = self._solve(Call(self, parameters, context), Path(folder), feedback)
            except program.Canceled:
                return {}
        feedback.setProgress(100)
        return outputs

    def _solve(self, call: Call, folder: Path, feedback: Any) -> dict[str, Any]:
        command = [
            program.find(),
            "solve",
            "--stops-file=stops.geojson",
            "--tour=tour.geojson",
            "--report=report.json",
        ]
        steps, stops = QgsProcessingMultiStepFeedback(3, feedback), call.source("STOPS")
        steps.setProgressText("Reading the layers")
        ids = export.write_stops(folder / "stops.geojson", stops, call.text("ID_FIELD"), call.context, steps)
        command += _search_flags(call, list(ids))
        steps.setCurrentStep(1)
        command += self.road_arguments(call, folder, steps)
        steps.setCurrentStep(2)
        steps.setProgressText("Searching for the tour")
        program.run(command, folder, call.number("TIME_LIMIT"), steps)

        tour = json.loads((folder / "tour.geojson").read_bytes())
        report = json.loads((folder / "report.json").read_bytes())
        crs, kind, features = stops.sourceCrs(), stops.wkbType(), results.originals(stops, ids)
        legs, ordered = results.legs(tour, crs, call.context), results.ordered_stops(tour, features)
        skipped = results.skipped_stops(report, features)
        return {
            **call.fill("OUTPUT", results.leg_fields(), QgsWkbTypes.Type.LineString, crs, legs),
            **call.fill("OUTPUT_STOPS", results.stop_fields(stops), kind, crs, ordered),
            **call.fill("OUTPUT_NON_ROUTABLE", results.skipped_fields(stops), kind, crs, skipped),
            "STATUS": report["status"],
            "COST": report["cost"],
            "LOWER_BOUND": report["lower_bound"],
        }


def _search_flags(call: Call, stops: list[str]) -> list[str]:
    if not stops:
        raise QgsProcessingException("The layer of stops is empty.")
    start, shape = call.text("START").strip(), call.choice("SHAPE")
    if start and start not in stops:
        raise QgsProcessingException(f"No stop is called {start!r}. The first is called {stops[0]!r}.")
    flags = [f"--max-snap={call.number('POINT_TOLERANCE')}", f"--time-limit={call.number('TIME_LIMIT'):f}s"]
    if start or shape:
        flags.append(f"--start={start or stops[0]}")
    if shape:
        flags.append(f"--end={stops[-1] if shape == END_AT_LAST else 'any'}")
    if call.choice("STRATEGY") == FASTEST:
        flags.append("--cost=time")
    if call.switch("SKIP_UNREACHABLE"):
        flags.append("--skip-unreachable")
    return flags
