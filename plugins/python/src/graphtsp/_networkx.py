"""The two ways in from NetworkX's own travelling salesman function."""

import inspect
import numbers
import warnings
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import networkx as nx

from ._maps import DEFAULT_WEIGHTS, Weight
from ._solve import Tour, solve

_OPTIONS = {"source", *inspect.signature(solve).parameters}


def traveling_salesman_problem(
    G: Any,
    weight: Weight = "weight",
    nodes: Iterable[Hashable] | None = None,
    cycle: bool = True,
    method: Callable[..., Any] | None = None,
    **kwargs: Any,
) -> list[Any]:
    """Stand in for `networkx.approximation.traveling_salesman_problem`, and return the shortest walk.

    Keywords go to `solve`. A `method`, and the keywords meant for it, are ignored with a warning.
    """
    if method is not None and method is not _own_method:
        warnings.warn("graphtsp finds the tour itself and ignores method=", stacklevel=2)
        kwargs = {name: value for name, value in kwargs.items() if name in _OPTIONS}
    return _solve(G, nodes, weight, cycle=cycle, **kwargs).nodes


def method(G: Any, weight: Weight = "weight", **kwargs: Any) -> list[Any]:
    """Serve as `method=` of NetworkX's function: order a complete graph of shortest distances.

    Keywords go to `solve`.
    """
    order = _solve(G, None, weight, **kwargs).order
    return [*order, order[0]]


_own_method = method


def _solve(G: Any, stops: Iterable[Hashable] | None, weight: Weight, **options: Any) -> Tour:
    if "source" in options:
        options["start"] = options.pop("source")
    if not isinstance(options.get("seed"), numbers.Integral):  # NetworkX also takes a generator
        options.pop("seed", None)
    if isinstance(G, nx.Graph):
        weight = _as_in_networkx(G, weight)
    elif weight == "weight":
        weight = None
    tour = solve(G, stops, weight=weight, **options)
    # A bare list has no place for these.
    if tour.status != "optimal":
        doubt = f"the tour costs {tour.cost} and is not proved optimal; the bound is {tour.lower_bound}"
        warnings.warn(doubt, stacklevel=3)
    if tour.skipped:
        warnings.warn(f"these stops cannot be reached and were skipped: {tour.skipped}", stacklevel=3)
    return tour


def _as_in_networkx(G: Any, weight: Weight) -> Weight:
    """Count an edge without the weight as 1. One that no edge has is likely a slip, and is refused."""
    if weight is None or (weight == "weight" and _is_unweighted(G)):
        return _one
    if callable(weight):
        return weight
    lacking = sum(weight not in data for _, _, data in G.edges(data=True))
    if lacking in (0, G.number_of_edges()):
        return weight
    warnings.warn(f"{lacking} edges have no {weight!r} and count as 1, as in NetworkX", stacklevel=4)
    if G.is_multigraph():
        return lambda u, v, by_key: min(data.get(weight, 1) for data in by_key.values())
    return lambda u, v, data: data.get(weight, 1)


def _is_unweighted(G: Any) -> bool:
    """A graph with no cost of any usual name, such as `nx.grid_2d_graph`, counts its edges."""
    return not any(name in data for _, _, data in G.edges(data=True) for name in DEFAULT_WEIGHTS)


def _one(u: Any, v: Any, data: Any) -> int:
    return 1
