"""What a tour can be sought on: a NetworkX graph, a matrix, a file, or nothing but the stops."""

import json
import math
import numbers
import os
from collections.abc import Callable, Collection, Hashable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import networkx as nx

from ._errors import InputError, UsageError
from ._names import Names, csv_row

Weight = Hashable | Callable[[Any, Any, Any], Any]
"""An edge attribute's name, or a function of (u, v, data) as in NetworkX."""

DEFAULT_WEIGHTS = ("cost", "length", "distance", "weight")

# The attributes that place a stop on a street, and that directions and a clock read.
_NODE_DETAILS = ("x", "y", "lon", "lat", "pos")
_EDGE_DETAILS = (
    "geometry",
    "length",
    "travel_time",
    "time",
    "name",
    "ref",
    "highway",
    "junction",
    "route",
    "bridge",
    "tunnel",
)


class Map:
    """No map: the stops are joined by straight lines."""

    crs: Any = None
    """The system that stops are carried into. None leaves that to the program."""

    def __init__(self) -> None:
        self.names = Names()
        self.ids: dict[Hashable, str] = {}

    def node_id(self, node: Any) -> str | None:
        try:
            return self.ids.get(node)
        except TypeError:  # such as a list of two coordinates
            return None

    def is_placed(self) -> bool:
        return True

    def write(self, folder: Path, weight: Weight, details: Collection[str] | None) -> list[str]:
        """Return the program's arguments. Details are attributes to add, or None for the costs alone."""
        return ["--straight-lines"]

    def write_streets(self, path: Path, edges: Any) -> Path:
        raise UsageError("only a NetworkX graph takes edges as streets=; use streets_where= or streets_file=")

    def edges(self, walk: dict[str, Any]) -> list[tuple[Any, ...]]:
        return list(pairwise(self.names[name] for name in walk["nodes"]))


class MapFile(Map):
    crs = "EPSG:4326"

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__()
        self.path = os.path.abspath(path)

    def node_id(self, node: Any) -> str | None:
        if not isinstance(node, str | numbers.Integral):
            return None
        self.names.objects.setdefault(str(node), node)
        return str(node)

    def write(self, folder: Path, weight: Weight, details: Collection[str] | None) -> list[str]:
        if callable(weight):
            raise UsageError("for a file, weight= is the name of an attribute, such as 'time'")
        return [self.path] if weight is None else [self.path, f"--cost={weight}"]


class Matrix(Map):
    """Its nodes are the numbers of its rows, or a DataFrame's labels."""

    def __init__(self, matrix: Any) -> None:
        super().__init__()
        labels = None
        if hasattr(matrix, "columns"):
            labels = list(matrix.index)
            if len(set(labels)) != len(matrix.columns) or set(labels) != set(matrix.columns):
                raise InputError("a matrix needs the same labels for its rows and its columns")
            matrix = matrix[labels].to_numpy()
        self.rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
        if not isinstance(self.rows, list | tuple) or not all(
            _has_length(r, len(self.rows)) for r in self.rows
        ):
            raise InputError("G must be a NetworkX graph, a square matrix, a file's path, or None")
        self.ids = {label: self.names.add(label) for label in labels or range(len(self.rows))}

    def is_placed(self) -> bool:
        return False

    def write(self, folder: Path, weight: Weight, details: Collection[str] | None) -> list[str]:
        path = folder / "matrix.csv"
        with path.open("w", encoding="utf-8") as file:
            file.write(csv_row(["from", *self.ids.values()]))
            for name, row in zip(self.ids.values(), self.rows, strict=True):
                file.write(csv_row([name, *map(_decimal, row)]))
        return [str(path), "--from=matrix"]


class Graph(Map):
    def __init__(self, graph: Any) -> None:
        super().__init__()
        self.graph, self.crs = graph, graph.graph.get("crs")
        self.ids = {node: self.names.add(node) for node in graph}
        self.written: list[tuple[Any, ...]] = []

    def is_placed(self) -> bool:
        return any(name in data for _, data in self.graph.nodes(data=True) for name in _NODE_DETAILS)

    def write(self, folder: Path, weight: Weight, details: Collection[str] | None) -> list[str]:
        of_nodes = () if details is None else (*_NODE_DETAILS, *details)
        of_edges = () if details is None else (*_EDGE_DETAILS, *details)
        edges = []
        for edge, data, cost in _costs(self.graph, default_weight(self.graph) if weight is None else weight):
            self.written.append(edge)
            ends = {"source": self.ids[edge[0]], "target": self.ids[edge[1]]}
            edges.append({**_pick(data, of_edges), **ends, "cost": _decimal(cost)})
        document = {
            "directed": self.graph.is_directed(),
            "multigraph": True,
            "graph": {"crs": str(self.crs)} if self.crs and of_nodes else {},
            "nodes": [
                {**_pick(data, of_nodes), "id": self.ids[v]} for v, data in self.graph.nodes(data=True)
            ],
            "edges": edges,
        }
        path = folder / "graph.json"
        path.write_text(json.dumps(document, default=_plain), encoding="ascii")
        return [str(path), "--cost=cost"]

    def write_streets(self, path: Path, edges: Any) -> Path:
        """List edges by the numbers that `write` gave them. Without a key, (u, v) is all its parallels."""
        found: dict[tuple[Any, ...], list[int]] = {}
        for number, (u, v, *key) in enumerate(self.written):
            for ends in [(u, v)] if self.graph.is_directed() else [(u, v), (v, u)]:
                for spelling in {ends, (*ends, *key)}:
                    found.setdefault(spelling, []).append(number)
        rows = ["edge"]
        for edge in map(tuple, edges):
            if edge not in found:
                raise InputError(f"the street {edge!r} is not an edge of the graph")
            rows += map(str, found[edge])
        path.write_text("\n".join(rows), encoding="ascii")
        return path

    def edges(self, walk: dict[str, Any]) -> list[tuple[Any, ...]]:
        parts = {part["index"]: part for part in walk.get("partial", [])}
        at = walk["nodes"][0] if walk["nodes"] else None
        edges = []
        for index, number in enumerate(walk["edges"]):
            u, v, *key = self.written[number]
            forward = parts[index]["from"] <= parts[index]["to"] if index in parts else self.ids[u] == at
            edges.append((u, v, *key) if forward else (v, u, *key))
            at = self.ids[edges[-1][1]]
        return edges


def map_of(G: Any) -> Map:
    if G is None:
        return Map()
    if isinstance(G, nx.Graph):
        return Graph(G)
    return MapFile(G) if isinstance(G, str | os.PathLike) else Matrix(G)


def default_weight(graph: Any) -> str:
    """Return the first of the usual cost attributes that every edge has."""
    for name in DEFAULT_WEIGHTS:
        if all(name in data for _, _, data in graph.edges(data=True)):
            return name
    raise InputError(
        f"none of {', '.join(DEFAULT_WEIGHTS)} is on every edge: "
        "name an attribute with weight=, or count edges with weight=lambda u, v, data: 1"
    )


def _costs(graph: Any, weight: Weight) -> Iterator[tuple[tuple[Any, ...], Any, Any]]:
    multi = graph.is_multigraph()
    for *edge, data in graph.edges(keys=True, data=True) if multi else graph.edges(data=True):
        if callable(weight):
            # In a multigraph, NetworkX hands a weight function the data by key. None hides an edge.
            cost = weight(edge[0], edge[1], {edge[2]: data} if multi else data)
        elif (cost := data.get(weight)) is None:
            raise InputError(f"the edge {tuple(edge)!r} has no {weight!r}, and a cost is never guessed")
        if cost is not None:
            yield tuple(edge), data, cost


def _decimal(cost: Any) -> str:
    """Spell a cost with all its digits. The program refuses what is not a number."""
    if isinstance(cost, numbers.Integral):
        return str(int(cost))
    if isinstance(cost, numbers.Real):
        return repr(float(cost))
    return str(cost)


def _has_length(row: Any, length: int) -> bool:
    return hasattr(row, "__len__") and not isinstance(row, str) and len(row) == length


def _pick(data: dict[Any, Any], names: Collection[str]) -> dict[str, Any]:
    """Leave out NaN, with which pandas fills a missing value."""
    values = {name: data.get(name) for name in names}
    return {k: v for k, v in values.items() if v is not None and not (isinstance(v, float) and math.isnan(v))}


def _plain(value: Any) -> Any:
    """Turn NumPy's values into Python's, and anything else into text: well-known text for a shape."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
