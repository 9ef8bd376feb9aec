"""Loads files in OSMnx, NetworkX and igraph, and prints what each one saw as JSON.

Each argument is HOST=PATH.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import osmnx as ox

Attributes = dict[str, Any]


def summary(nodes: dict[Any, Attributes], edges: list[Attributes]) -> Attributes:
    """Adds up the cost of the annotated walk from the edges' own numbers."""
    cost = 0.0
    for edge in edges:
        steps = edge.get("tsp_steps") or []
        uses = len(json.loads(steps) if isinstance(steps, str) else steps)
        cost += uses * float(edge["cost"] if "cost" in edge else edge["length"])
    places = {str(name): float(node.get("tsp_stop") or 0) for name, node in nodes.items()}
    order = sorted((name for name in places if places[name] > 0), key=places.__getitem__)
    return {"nodes": len(nodes), "edges": len(edges), "order": order, "cost": cost}


def from_networkx(graph: nx.Graph) -> Attributes:
    return summary(dict(graph.nodes(data=True)), [data for *_, data in graph.edges(data=True)])


def load_osmnx(path: str) -> Attributes:
    graph = ox.load_graphml(path)
    # These fail, or disagree, unless the graph is a street network as OSMnx makes them.
    lines = ox.graph_to_gdfs(ox.project_graph(graph), nodes=False)
    if abs(lines.length.sum() / ox.stats.basic_stats(graph)["edge_length_total"] - 1) > 0.01:
        raise ValueError("the edges' lengths do not match their geometry")
    ox.routing.add_edge_travel_times(ox.routing.add_edge_speeds(graph, fallback=30))
    return from_networkx(graph)


def load_igraph(path: str) -> Attributes:
    graph = igraph.Graph.Read_GraphML(path)
    # igraph leaves an ampersand in an id as a reference.
    nodes = {node["id"].replace("&#38;", "&"): node.attributes() for node in graph.vs}
    return summary(nodes, [edge.attributes() for edge in graph.es])


HOSTS: dict[str, Callable[[str], Attributes]] = {
    "osmnx": load_osmnx,
    "igraph": load_igraph,
    "networkx": lambda path: from_networkx(nx.read_graphml(path)),
    "node-link": lambda path: from_networkx(nx.node_link_graph(json.loads(Path(path).read_bytes()))),
}

if __name__ == "__main__":
    jobs = (argument.split("=", 1) for argument in sys.argv[1:])
    json.dump([HOSTS[host](path) for host, path in jobs], sys.stdout)
