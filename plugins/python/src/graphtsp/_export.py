"""Hands a NetworkX graph to the program, and keeps the way back to its own nodes and edges."""

import json
import numbers
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path
from typing import Any

from ._errors import InputError

Weight = Hashable | Callable[[Any, Any, Any], Any]
"""An edge attribute's name, or a function of (u, v, data) as in NetworkX."""

DEFAULT_WEIGHTS = ("cost", "length", "distance", "weight")

# What a stop list and a flag both carry unchanged. The program gives "all" and "any" a meaning.
_READABLE = re.compile(r"(?!all\Z|any\Z)[\w(-][\w ,.'()/:-]{0,60}(?<! )")


class Export:
    """Any hashable can be a node, so each gets a text id: its own text where possible, for messages."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.ids: dict[Hashable, str] = {}
        self.nodes: dict[str, Any] = {}
        self.edges: list[tuple[Any, ...]] = []
        for number, node in enumerate(graph):
            name = str(node)
            if name in self.nodes or not _READABLE.fullmatch(name):
                name = f"{ascii(node)[:60]} #{number}"
            self.ids[node], self.nodes[name] = name, node

    def id(self, node: Hashable) -> str:
        if node not in self.graph:
            raise InputError(f"the stop {node!r} is not a node of the graph")
        return self.ids[node]

    def write_graph(self, path: Path, weight: Weight) -> None:
        edges = []
        for edge, cost in _costs(self.graph, weight):
            self.edges.append(edge)
            edges.append({"source": self.ids[edge[0]], "target": self.ids[edge[1]], "cost": _decimal(cost)})
        document = {
            "directed": self.graph.is_directed(),
            "multigraph": True,
            "nodes": [{"id": name} for name in self.nodes],
            "edges": edges,
        }
        path.write_text(json.dumps(document), encoding="ascii")

    def write_stops(self, path: Path, stops: Iterable[Hashable]) -> None:
        rows = ['"' + self.id(stop).replace('"', '""') + '"\n' for stop in stops]
        path.write_text("node\n" + "".join(rows), encoding="utf-8")


def default_weight(graph: Any) -> str:
    """Return the first of the usual cost attributes that every edge has."""
    for name in DEFAULT_WEIGHTS:
        if all(name in data for _, _, data in graph.edges(data=True)):
            return name
    raise InputError(
        f"none of {', '.join(DEFAULT_WEIGHTS)} is on every edge: "
        "name an attribute with weight=, or count edges with weight=lambda u, v, data: 1"
    )


def _costs(graph: Any, weight: Weight) -> Iterator[tuple[tuple[Any, ...], Any]]:
    multi = graph.is_multigraph()
    for *edge, data in graph.edges(keys=True, data=True) if multi else graph.edges(data=True):
        if callable(weight):
            # In a multigraph, NetworkX hands a weight function the data by key. None hides an edge.
            cost = weight(edge[0], edge[1], {edge[2]: data} if multi else data)
        elif (cost := data.get(weight)) is None:
            raise InputError(f"the edge {tuple(edge)!r} has no {weight!r}, and a cost is never guessed")
        if cost is not None:
            yield tuple(edge), cost


def _decimal(cost: Any) -> str:
    """Spell a cost with all its digits. The program refuses what is not a number."""
    if isinstance(cost, numbers.Integral):
        return str(int(cost))
    if isinstance(cost, numbers.Real):
        return repr(float(cost))
    return str(cost)
