import doctest
import itertools
import random
from decimal import Decimal
from fractions import Fraction
from typing import Any

import networkx as nx
import pytest

import graphtsp

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def random_graph(kind: Any, seed: int) -> Any:
    rng, G = random.Random(seed), kind()
    nx.add_cycle(G, range(12))
    G.add_edges_from((rng.randrange(12), rng.randrange(12)) for _ in range(20))
    for _, _, data in G.edges(data=True):
        data["weight"] = rng.randint(0, 30)
    return G


def exhaustive(G: Any, stops: list[int], cycle: bool) -> int:
    distance = dict(nx.all_pairs_dijkstra_path_length(G))
    orders = (order + order[:1] * cycle for order in itertools.permutations(stops))
    return int(min(sum(distance[u][v] for u, v in itertools.pairwise(order)) for order in orders))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cycle", [True, False])
@pytest.mark.parametrize("count", [1, 2, 6])
def test_drop_in_matches_exhaustive_search(kind: Any, cycle: bool, count: int) -> None:
    G, stops = random_graph(kind, count), random.Random(count).sample(range(12), count)
    walk = graphtsp.traveling_salesman_problem(G, "weight", stops, cycle)
    assert set(stops) <= set(walk)
    assert not cycle or walk[0] == walk[-1] == stops[0]
    assert nx.path_weight(G, walk, "weight") == exhaustive(G, stops, cycle)


@pytest.mark.parametrize("kind", KINDS[:2])
def test_method_inside_networkx(kind: Any) -> None:
    G, stops = random_graph(kind, 7), [0, 2, 3, 5, 8, 9, 11]
    walk = nx.approximation.traveling_salesman_problem(G, nodes=stops, method=graphtsp.method, source=5)
    assert walk[0] == walk[-1] == 5
    assert nx.path_weight(G, walk, "weight") == exhaustive(G, stops, True)


@pytest.mark.parametrize("kind", KINDS)
def test_edges_are_the_graphs_own(kind: Any) -> None:
    G = random_graph(kind, 3)
    tour = graphtsp.solve(G, [4, 7, 9], start=1, end=2)
    assert (tour.status, tour.order[0], tour.order[-1]) == ("optimal", 1, 2)
    assert sum(G.edges[edge]["weight"] for edge in tour.edges) == tour.cost == tour.lower_bound
    assert [(leg.source, leg.target) for leg in tour.legs] == list(itertools.pairwise(tour.order))


def test_any_hashable_is_a_node() -> None:
    nodes = [1, "1", (0, 1), frozenset({2}), object(), "any", "all", "node", "", " a", 'a,"b"\n', "'=x", "-o"]
    nodes += ["é", "\0", "\ud800", b"x", 1.5, "1.5,2.5", "x" * 500]
    G = nx.DiGraph()
    nx.add_cycle(G, nodes, weight=1)
    assert graphtsp.traveling_salesman_problem(G) == [*nodes, 1]
    assert graphtsp.solve(G, start="-o", end="'=x").cost == len(nodes) - 1
    assert graphtsp.solve(G, ["all"], cycle=False, start="any").nodes == ["any", "all"]


def test_costs_keep_their_digits() -> None:
    G = nx.DiGraph()
    G.add_weighted_edges_from([(0, 1, Decimal("0.1")), (1, 2, 0.2), (2, 3, Fraction(1, 4)), (3, 0, "1e-3")])
    assert graphtsp.solve(G).cost == 0.551


def test_a_weight_function_can_hide_edges() -> None:
    G = nx.cycle_graph(5)
    assert graphtsp.solve(G, [0, 1], weight=lambda u, v, _: None if u + v == 1 else 2).cost == 16


@pytest.mark.filterwarnings("ignore:graphtsp finds the tour itself")
def test_the_example_of_networkx_runs(monkeypatch: pytest.MonkeyPatch) -> None:
    text = nx.approximation.traveling_salesman_problem.__doc__
    example = doctest.DocTestParser().get_doctest(text, {"nx": nx}, "example", None, 0)
    monkeypatch.setattr(nx.approximation, "traveling_salesman_problem", graphtsp.traveling_salesman_problem)
    with pytest.warns(UserWarning, match="8 edges have no 'weight'"):
        result = doctest.DocTestRunner().run(example)
    assert result.attempted > 5 and not result.failed


def test_only_the_drop_in_counts_an_edge_as_one() -> None:
    G = nx.grid_2d_graph(4, 4)
    assert len(graphtsp.traveling_salesman_problem(G)) == 17
    G.edges[(0, 0), (0, 1)]["weight"] = 5
    with pytest.raises(graphtsp.InputError, match="has no 'weight'"):
        graphtsp.solve(G, weight="weight")
    with pytest.warns(UserWarning, match="count as 1"):
        walk = graphtsp.traveling_salesman_problem(nx.MultiGraph(G), nodes=[(0, 0), (0, 1)])
    assert len(walk) == 7


def test_another_method_is_ignored_aloud() -> None:
    annealing = nx.approximation.simulated_annealing_tsp
    with pytest.warns(UserWarning, match="ignores method"):
        walk = graphtsp.traveling_salesman_problem(nx.cycle_graph(4), method=annealing, init_cycle="greedy")
    assert len(walk) == 5


def test_only_the_stops_need_to_be_connected() -> None:
    G = nx.DiGraph([("a", "b"), ("b", "a"), ("b", "trap")])
    assert graphtsp.traveling_salesman_problem(G, nodes="ab") == ["a", "b", "a"]
    with pytest.raises(nx.NetworkXError, match=r"(?s)skip_unreachable=.*trap") as caught:
        graphtsp.traveling_salesman_problem(G)
    assert caught.type is graphtsp.NoTourError
    assert graphtsp.solve(G, weight=lambda *_: 1, skip_unreachable=True).skipped == ["trap"]


def test_exit_codes_become_exceptions() -> None:
    G = random_graph(nx.Graph, 1)
    with pytest.raises(graphtsp.UsageError, match="fastest"):
        graphtsp.solve(G, engine="fastest")
    with pytest.raises(graphtsp.LimitError):
        graphtsp.solve(G, time_limit=1e-9, require_optimal=True)
    with pytest.raises(graphtsp.InputError, match="99"):
        graphtsp.solve(G, [0, 99])
    G.edges[0, 1]["weight"] = -1
    with pytest.raises(graphtsp.InputError, match="negative"):
        graphtsp.solve(G)


def test_a_missing_program_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("GRAPHTSP_BINARY", "no-such-program")
    with pytest.raises(graphtsp.GraphTSPError, match="no-such-program"):
        graphtsp.solve(random_graph(nx.Graph, 1))
