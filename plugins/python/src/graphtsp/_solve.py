"""The whole answer: order, walk, cost and bound."""

import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from . import _binary, _options
from ._errors import InputError, UsageError
from ._maps import Map, MapFile, Weight, map_of
from ._stops import Stops, stops_of

# The options that say what to visit, so that stops=None does not mean every node.
_CHOOSING = ("random_stops", "stops_where", "streets")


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
    indices: list[int] = field(default_factory=list)
    """The order as places in `stops`, for `array[tour.indices]`."""
    report: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The command's whole report, with distances, times and any schedule."""


def solve(
    G: Any,
    stops: Any = None,
    *,
    weight: Weight = None,
    cycle: bool = True,
    start: Any = None,
    end: Any = None,
    skip_unreachable: bool = False,
    time_limit: float | None = 60,
    gap: float = 0,
    require_optimal: bool = False,
    engine: str = "auto",
    threads: int | None = None,
    seed: int | None = None,
    **options: Any,
) -> Tour:
    """Find the cheapest walk through the stops.

    G: a NetworkX graph, a square matrix, the path of a map such as a .pbf, or None for straight lines.
    stops: nodes, (x, y) pairs or shapely points, a GeoDataFrame, or a stop list as a path or a
        DataFrame. None means all nodes, or those that a file names.
    weight: an edge attribute or a function of (u, v, data); None means the first of
        cost, length, distance and weight that every edge has.
    cycle: whether to return to the start. Giving `end` makes the tour open too.
    start, end: both count as stops. A closed tour starts at the first stop by default.
    skip_unreachable: leave out the stops that cannot be visited, in place of raising NoTourError.
    time_limit: seconds, or None. At the limit the best tour so far comes back as "feasible".
    gap: stop once the tour is proved within this fraction of the best, such as 0.005.
    require_optimal: raise LimitError in place of returning an unproved tour.
    options: any other flag of `graphtsp solve`, such as profile="bicycle" or tour="route.html".
        streets= also takes a list of the graph's edges.
    """
    if time_limit is not None and not time_limit > 0:
        raise UsageError("time_limit must be above 0, or None for no limit")
    if "group_by" in options:
        raise UsageError("solve returns one tour; call it once for each group of stops")
    roads = map_of(G)
    chosen = any(name.startswith(_CHOOSING) for name, value in options.items() if value is not None)
    if stops is None:
        stops = [] if chosen else roads.ids
    listed = stops_of(roads, stops)
    flags = {
        "start": None if start is None else listed.end(start),
        "end": listed.end(end) if end is not None else None if cycle else "any",
        "skip_unreachable": skip_unreachable or None,
        "require_optimal": require_optimal or None,
        "time_limit": "0" if time_limit is None else f"{time_limit:.9f}s",
        "gap": f"{gap * 100:.9f}%" if gap else None,
        "engine": engine,
        "threads": threads,
        "seed": seed,
        **options,
    }
    with tempfile.TemporaryDirectory(prefix="graphtsp-") as name:
        folder = Path(name)
        arguments = listed.write(folder)
        if not arguments and not chosen and not isinstance(roads, MapFile):
            raise InputError("there are no stops")
        details = _options.attributes(options) if options or listed.has_positions else None
        arguments += roads.write(folder, weight, details)
        if not isinstance(flags.get("streets"), str | None):
            flags["streets_file"] = roads.write_streets(folder / "streets.csv", flags.pop("streets"))
        arguments += _options.flags(flags, folder)
        return _tour(_binary.run(["solve", *arguments], folder), roads, listed)


def _tour(report: dict[str, Any], roads: Map, listed: Stops) -> Tour:
    own = roads.names
    places = {name: index for index, name in reversed(list(enumerate(listed.given)))}
    return Tour(
        status=report["status"],
        cost=report["cost"],
        lower_bound=report["lower_bound"],
        order=[own[name] for name in report["order"]],
        nodes=[own[name] for name in report["walk"]["nodes"]],
        edges=roads.edges(report["walk"]),
        legs=[Leg(own[leg["from"]], own[leg["to"]], leg["cost"]) for leg in report["legs"]],
        skipped=[own[name] for name in report["skipped"]],
        warnings=[_options.with_keywords(warning) for warning in report["warnings"]],
        indices=[places[name] for name in report["order"] if name in places],
        report=report,
    )
