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
# The columns of a stop list that a clock reads.
TIME_COLUMNS = {"service": "time at the stop", "earliest": "earliest time", "latest": "latest time"}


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

    def optional_source(self, name: str) -> Any:
        return None if self.parameters.get(name) in (None, "") else self.source(name)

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
        polygons = QgsProcessing.SourceType.TypeVectorPolygon
        advanced += [
            QgsProcessingParameterBoolean("EACH_DIRECTION", "Cover two-way streets both ways", False),
            number_parameter("POINT_TOLERANCE", "Greatest distance from a stop to a road (m)", 500, 0.001),
            QgsProcessingParameterBoolean("SKIP_UNREACHABLE", "Skip stops that cannot be reached", False),
            QgsProcessingParameterString("DEPART", "Leave at, as in 08:00", optional=True),
            QgsProcessingParameterString("SERVICE", "Time at each stop, as in 5m", optional=True),
            *(
                field_parameter(f"{column.upper()}_FIELD", f"Field with the {meaning}", "STOPS")
                for column, meaning in TIME_COLUMNS.items()
            ),
            QgsProcessingParameterBoolean("ALLOW_LATE", "Allow late stops", False),
            number_parameter("TIME_LIMIT", "Time limit (seconds; 0 is none)", 60),
        ]
        for parameter in advanced:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        for parameter in [
            roads,
            QgsProcessingParameterFeatureSource("STOPS", "Stops", [points], optional=True),
            field_parameter("ID_FIELD", "Field that names the stops", "STOPS"),
            QgsProcessingParameterString("START", "Name of the start (empty: the first stop)", optional=True),
            QgsProcessingParameterEnum("SHAPE", "End of the tour", SHAPES, defaultValue=0),
            QgsProcessingParameterEnum("STRATEGY", "Tour to find", ["Shortest", "Fastest"], defaultValue=0),
            QgsProcessingParameterFeatureSource(
                "AREAS", "Cover all streets inside", [polygons], optional=True
            ),
            *advanced,
            QgsProcessingParameterFeatureSink("OUTPUT", "Route", lines),
            QgsProcessingParameterFeatureSink("OUTPUT_STOPS", "Ordered stops", points, optional=True),
            QgsProcessingParameterFeatureSink(
                "OUTPUT_NON_ROUTABLE", "Skipped stops", points, None, True, False
            ),
            QgsProcessingParameterFeatureSink(
                "OUTPUT_PASSES", "Passes along streets", lines, None, True, False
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
        command = [program.find(), "solve", "--tour=tour.geojson", "--report=report.json"]
        stops, areas = call.optional_source("STOPS"), call.optional_source("AREAS")
        if stops is None and areas is None:
            raise QgsProcessingException("Choose a layer of stops, or areas whose streets are to be covered.")
        steps, ids = QgsProcessingMultiStepFeedback(3, feedback), {}
        steps.setProgressText("Reading the layers")
        if stops is not None:
            times = {column: call.text(f"{column.upper()}_FIELD") for column in TIME_COLUMNS}
            ids = export.write_stops(
                folder / "stops.geojson", stops, call.text("ID_FIELD"), times, call.context, steps
            )
            if not ids:
                raise QgsProcessingException("The layer of stops is empty.")
            command.append("--stops-file=stops.geojson")
        if areas is not None:
            export.write_areas(folder / "areas.geojson", areas, call.context, steps)
            command.append("--streets-file=areas.geojson")
        command += _search_flags(call, list(ids))
        steps.setCurrentStep(1)
        command += self.road_arguments(call, folder, steps)
        steps.setCurrentStep(2)
        steps.setProgressText("Searching for the tour")
        program.run(command, folder, call.number("TIME_LIMIT"), steps)

        tour = json.loads((folder / "tour.geojson").read_bytes())
        report = json.loads((folder / "report.json").read_bytes())
        crs, line = (areas if stops is None else stops).sourceCrs(), QgsWkbTypes.Type.LineString
        return {
            **call.fill("OUTPUT", results.leg_fields(), line, crs, results.legs(tour, crs, call.context)),
            **call.fill(
                "OUTPUT_PASSES", results.pass_fields(), line, crs, results.passes(tour, crs, call.context)
            ),
            **({} if stops is None else _stop_layers(call, stops, ids, tour, report)),
            "STATUS": report["status"],
            "COST": report["cost"],
            "LOWER_BOUND": report["lower_bound"],
        }


def _stop_layers(call: Call, stops: Any, ids: dict[str, int], tour: Any, report: Any) -> dict[str, Any]:
    crs, kind, features = stops.sourceCrs(), stops.wkbType(), results.originals(stops, ids)
    ordered, skipped = results.ordered_stops(tour, report, features), results.skipped_stops(report, features)
    return {
        **call.fill("OUTPUT_STOPS", results.stop_fields(stops, report), kind, crs, ordered),
        **call.fill("OUTPUT_NON_ROUTABLE", results.skipped_fields(stops), kind, crs, skipped),
    }


def _search_flags(call: Call, stops: list[str]) -> list[str]:
    start, shape = call.text("START").strip(), call.choice("SHAPE")
    if not stops and (start or shape == END_AT_LAST):
        raise QgsProcessingException("To start or end at a stop, choose a layer of stops.")
    if start and start not in stops:
        raise QgsProcessingException(f"No stop is called {start!r}. The first is called {stops[0]!r}.")
    flags = [f"--max-snap={call.number('POINT_TOLERANCE')}", f"--time-limit={call.number('TIME_LIMIT'):f}s"]
    if start or (shape and stops):
        flags.append(f"--start={start or stops[0]}")
    if shape:
        flags.append(f"--end={stops[-1] if shape == END_AT_LAST else 'any'}")
    if call.choice("STRATEGY") == FASTEST:
        flags.append("--cost=time")
    if call.switch("SKIP_UNREACHABLE"):
        flags.append("--skip-unreachable")
    flags += [
        f"--{name.lower()}={value}" for name in ["DEPART", "SERVICE"] if (value := call.text(name).strip())
    ]
    if call.switch("ALLOW_LATE"):
        flags.append("--allow-late")
    if call.switch("EACH_DIRECTION"):
        flags.append("--each-direction")
    return flags
