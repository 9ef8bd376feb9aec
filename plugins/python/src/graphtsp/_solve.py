"""The whole answer: order, walk, cost and bound."""

import tempfile
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from . import _binary
from ._errors import InputError, UsageError
from ._export import Export, Weight, default_weight


@dataclass(frozen=True)
class Leg:
    """The way from one stop to the next."""

    source: Any
    target: Any
    cost: float


@dataclass(frozen=True)
class Tour:
    """A tour, in the graph's own nodes."""

    status: Literal["optimal", "feasible"]
    """Only a proved tour is called optimal."""
    cost: float
    lower_bound: float
    """No tour costs less."""
    order: list[Any]
    """Each stop once, in visiting order."""
    nodes: list[Any]
    """The whole walk, as `osmnx.plot_graph_route` takes it. A closed walk repeats its first node."""
    edges: list[tuple[Any, ...]]
    """The walk's edges in the direction of travel: (u, v, key) in a multigraph, else (u, v)."""
    legs: list[Leg]
    skipped: list[Any]
    """The stops that `skip_unreachable` left out."""
    warnings: list[str]


def solve(
    G: Any,
    stops: Iterable[Hashable] | None = None,
    *,
    weight: Weight = None,
    cycle: bool = True,
    start: Hashable = None,
    end: Hashable = None,
    skip_unreachable: bool = False,
    time_limit: float | None = 60,
    gap: float = 0,
    require_optimal: bool = False,
    engine: str = "auto",
    threads: int | None = None,
    seed: int | None = None,
) -> Tour:
    """Find the cheapest walk through the stops of a NetworkX graph.

    stops: the nodes to visit; None means all.
    weight: an edge attribute or a function of (u, v, data); None means the first of
        cost, length, distance and weight that every edge has.
    cycle: whether to return to the start. Giving `end` makes the tour open too.
    start, end: both count as stops. A closed tour starts at the first stop by default.
    skip_unreachable: leave out the stops that cannot be visited, in place of raising NoTourError.
    time_limit: seconds, or None. At the limit the best tour so far comes back as "feasible".
    gap: stop once the tour is proved within this fraction of the best, such as 0.005.
    require_optimal: raise LimitError in place of returning an unproved tour.
    """
    if time_limit is not None and not time_limit > 0:
        raise UsageError("time_limit must be above 0, or None for no limit")
    export = Export(G)
    listed = [*(G if stops is None else stops), *(node for node in (start, end) if node is not None)]
    if not listed:
        raise InputError("there are no stops")
    flags = {
        "start": None if start is None else export.id(start),
        "end": export.id(end) if end is not None else None if cycle else "any",
        "skip-unreachable": "true" if skip_unreachable else None,
        "require-optimal": "true" if require_optimal else None,
        "time-limit": "0" if time_limit is None else f"{time_limit:.9f}s",
        "gap": f"{gap * 100:.9f}%" if gap else None,
        "engine": engine,
        "threads": threads,
        "seed": seed,
    }
    arguments = ["solve", "graph.json", "--cost=cost", "--stops-file=stops.csv"]
    arguments += [f"--{name}={value}" for name, value in flags.items() if value is not None]
    with tempfile.TemporaryDirectory(prefix="graphtsp-") as folder:
        export.write_stops(Path(folder, "stops.csv"), dict.fromkeys(listed))
        export.write_graph(Path(folder, "graph.json"), default_weight(G) if weight is None else weight)
        return _tour(_binary.run(arguments, folder), export)


def _tour(report: dict[str, Any], export: Export) -> Tour:
    node = export.nodes
    walk = [node[name] for name in report["walk"]["nodes"]]
    keys = [export.edges[number][2:] for number in report["walk"]["edges"]]
    return Tour(
        status=report["status"],
        cost=report["cost"],
        lower_bound=report["lower_bound"],
        order=[node[name] for name in report["order"]],
        nodes=walk,
        edges=[(u, v, *key) for u, v, key in zip(walk[:-1], walk[1:], keys, strict=True)],
        legs=[Leg(node[leg["from"]], node[leg["to"]], leg["cost"]) for leg in report["legs"]],
        skipped=[node[name] for name in report["skipped"]],
        warnings=report["warnings"],
    )
