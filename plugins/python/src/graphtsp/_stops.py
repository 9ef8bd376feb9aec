"""Hands stops to the program: nodes, coordinates, a GeoDataFrame, or a list that it reads itself."""

import numbers
import os
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._maps import Map, MapFile
from ._names import csv_row

# The names keep clear of a GeoDataFrame's own columns.
_COLUMNS = {"id": "graphtsp_id", "node": "graphtsp_node", "wkt": "graphtsp_wkt"}


class Stops:
    """Stops that are given as objects. Each becomes a row of a table."""

    def __init__(self, roads: Map, stops: Any) -> None:
        self.roads = roads
        self.rows: dict[str, list[Any]] = {}
        self.positions: dict[Any, str] = {}
        self.fields: list[str] = []
        self.system = ""
        self.has_positions = False
        self.given = self._add_layer(stops) if hasattr(stops, "to_crs") else [self._add(s) for s in stops]
        """The id of each stop, in the caller's order."""

    def end(self, stop: Any) -> str:
        """Return the id of a start or an end, which may also be a label of a GeoDataFrame."""
        labelled = self.positions.get(stop) if isinstance(stop, str | numbers.Integral) else None
        return labelled or self._add(stop)

    def write(self, folder: Path) -> list[str]:
        if not self.rows:
            return []
        path = folder / "stops.csv"
        rows = [[*_COLUMNS.values(), *self.fields], *([name, *row] for name, row in self.rows.items())]
        path.write_text("".join(map(csv_row, rows)), encoding="utf-8-sig", errors="backslashreplace")
        columns = ",".join(f"{meaning}={name}" for meaning, name in _COLUMNS.items())
        return [f"--stops-file={path}", f"--stops-columns={columns}"]

    def _add(self, stop: Any) -> str:
        if hasattr(stop, "tolist"):  # a row or a number of NumPy's
            stop = stop.tolist()
        if isinstance(stop, list):
            stop = tuple(stop)
        if (node := self.roads.node_id(stop)) is not None:
            self.rows.setdefault(node, [node, ""])
            return node
        if not (hasattr(stop, "wkt") or _is_pair(stop)) or not self.roads.is_placed():
            raise InputError(f"the stop {stop!r} is not a node of the graph")
        if stop not in self.positions:
            shape = stop.wkt if hasattr(stop, "wkt") else f"POINT ({float(stop[0])!r} {float(stop[1])!r})"
            self._add_position(stop, shape, [])
        return self.positions[stop]

    def _add_position(self, label: Any, shape: str, values: list[Any]) -> str:
        name = self.positions[label] = self.roads.names.add(label)
        self.rows[name], self.has_positions = ["", self.system + shape, *values], True
        return name

    def _add_layer(self, layer: Any) -> list[str]:
        if not self.roads.is_placed():
            raise InputError("the graph has no coordinates, so its stops must be nodes")
        bare_degrees = type(self.roads) is Map and layer.crs is not None and layer.crs.is_geographic
        if layer.crs is not None and (self.roads.crs or bare_degrees):
            layer = layer.to_crs(self.roads.crs or "EPSG:4326")
            self.system = "SRID=4326;" if bare_degrees or isinstance(self.roads, MapFile) else ""
        values: list[list[Any]] = [[]] * len(layer)
        if hasattr(layer, "columns"):
            table = layer.drop(columns=layer.geometry.name).astype(object)
            self.fields, values = (
                list(map(str, table.columns)),
                table.where(table.notna(), "").to_numpy().tolist(),
            )
        names = []
        for (label, shape), row in zip(layer.geometry.items(), values, strict=True):
            if shape is None or shape.is_empty or "Line" in shape.geom_type:
                raise InputError(f"the stop {label!r} is neither a point nor an outline")
            one = shape.centroid if shape.geom_type == "MultiPoint" else shape
            names.append(self._add_position(label, one.wkt, row))
        return names


class StopFile(Stops):
    """A stop list that the program reads as it stands: a file, or a DataFrame. Its ids are the program's."""

    def __init__(self, roads: Map, table: Any) -> None:
        super().__init__(roads, [])
        self.table, self.has_positions = table, True

    def end(self, stop: Any) -> str:
        if not isinstance(stop, str | numbers.Integral):
            raise InputError(f"beside a table of stops, give {stop!r} as an id or as 'latitude,longitude'")
        return str(stop)

    def write(self, folder: Path) -> list[str]:
        path = self.table
        if hasattr(self.table, "to_csv"):
            path = folder / "stops.csv"
            self.table.to_csv(path, index=self.table.index.name is not None, encoding="utf-8-sig")
        return [f"--stops-file={os.path.abspath(path)}"]


def stops_of(roads: Map, stops: Any) -> Stops:
    """Text is a path, unless each of its letters is a node: NetworkX takes "ab" for a and b."""
    is_path = isinstance(stops, os.PathLike) or (
        isinstance(stops, str) and not set(stops) <= roads.ids.keys()
    )
    if is_path or (hasattr(stops, "columns") and not hasattr(stops, "to_crs")):
        return StopFile(roads, stops)
    return Stops(roads, stops)


def _is_pair(stop: Any) -> bool:
    return isinstance(stop, tuple) and len(stop) == 2 and all(isinstance(x, numbers.Real) for x in stop)
