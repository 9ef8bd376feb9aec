import datetime
import itertools
from pathlib import Path
from typing import Any

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely

import graphtsp

SAMPLES = Path(__file__).parents[3] / "samples"
MAP, STOPS = SAMPLES / "wilmington.osm.pbf", SAMPLES / "wilmington-stops.csv"


@pytest.fixture
def places() -> Any:
    table = pd.read_csv(STOPS).head(6).set_index("name")
    return gpd.GeoDataFrame(table, geometry=gpd.points_from_xy(table.lon, table.lat), crs="EPSG:4326")


def test_a_matrix_matches_exhaustive_search() -> None:
    costs = np.random.default_rng(1).integers(1, 99, (7, 7)).astype(float)
    costs[0, 1], costs[2, 3] = np.inf, np.nan
    known = np.nan_to_num(costs, nan=np.inf, posinf=np.inf)
    best = min(
        known[order, np.roll(order, -1)].sum() for order in map(list, itertools.permutations(range(7)))
    )
    tour = graphtsp.solve(costs)
    assert tour.cost == best == sum(costs[edge] for edge in tour.edges)
    assert graphtsp.traveling_salesman_problem(costs.tolist()) == tour.nodes

    labels = ["a", "tsp_b", "=c", 3, "any", "f,g", (1, 2)]
    table = pd.DataFrame(costs, index=labels, columns=labels).iloc[:, ::-1]
    labelled = graphtsp.solve(table, start="=c")
    assert (labelled.cost, labelled.order[0], set(labelled.order)) == (best, "=c", set(labels))
    with pytest.raises(graphtsp.InputError, match="square matrix"):
        graphtsp.solve(costs[:3])


def test_arrays_are_lists_of_nodes() -> None:
    walk = graphtsp.traveling_salesman_problem(nx.path_graph(5), nodes=np.array([3, 1]))
    assert walk == [3, 2, 1, 2, 3] and type(walk[0]) is int
    corners = np.array([[0, 0], [2, 2]])
    tour = graphtsp.solve(nx.grid_2d_graph(3, 3), corners, weight=lambda *_: 1, start=corners[1])
    assert (tour.order, tour.indices) == ([(2, 2), (0, 0)], [1, 0])
    with pytest.raises(graphtsp.InputError, match="not a node"):
        graphtsp.solve(nx.grid_2d_graph(3, 3), [(0, 0), (9, 9)])


def test_every_form_of_stops_gives_one_tour(places: Any, tmp_path: Path) -> None:
    places.drop(columns="geometry").to_csv(tmp_path / "stops.csv")
    want = graphtsp.solve(str(MAP), str(tmp_path / "stops.csv"))
    assert want.status == "optimal" and type(want.nodes[0]) is int
    for stops in (places.to_crs(32618), places.geometry, pd.DataFrame(places.drop(columns="geometry"))):
        tour = graphtsp.solve(MAP, stops)
        assert tour.order == want.order and tour.cost == pytest.approx(want.cost)
    for stops in (places[["lon", "lat"]].to_numpy(), list(places.geometry)):
        assert list(places.index[graphtsp.solve(MAP, stops).indices]) == want.order


def test_stops_between_nodes() -> None:
    G = nx.Graph()
    G.add_nodes_from((name, {"x": x, "y": 0}) for name, x in [("c", 2000), ("b", 1000), ("a", 0)])
    nx.add_path(G, "abc", length=10)
    tour = graphtsp.solve(G, [(500, 1), "c"], end=(1500, -1))
    assert tour.order[-1] == (1500, -1) and tour.cost == 20
    assert tour.edges == [("a", "b"), ("b", "c"), ("c", "b")]


def test_straight_lines(places: Any) -> None:
    assert graphtsp.solve(None, [(0, 0), (4, 3), (4, 0)]).cost == 12
    in_utm = graphtsp.solve(None, places.to_crs(32618)).cost
    assert graphtsp.solve(None, places).cost == pytest.approx(in_utm, rel=0.004)


def test_the_commands_options(places: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    start = places.index[2]
    tour = graphtsp.solve(
        MAP,
        places.assign(service=["60", None, None, "60", "60", "60"]),
        weight="time",
        start=start,
        vehicle={"height": 2, "weight": 1.5},
        turn_restrictions=False,
        depart=datetime.time(8),
        service=datetime.timedelta(minutes=5),
        avoid=shapely.box(0, 0, 1, 1),
        tour=["route.gpx", Path("route.txt")],
    )
    assert tour.order[0] == start and (tmp_path / "route.gpx").exists() and (tmp_path / "route.txt").exists()
    assert tour.report["finish"] == pytest.approx(8 * 3600 + tour.cost + 4 * 60 + 300, abs=1)
    with pytest.raises(graphtsp.UsageError, match="colour="):
        graphtsp.solve(MAP, places, colour="red")


def test_an_option_reads_the_graphs_attributes() -> None:
    G = nx.cycle_graph(5)
    G.edges[0, 1]["toll"] = "yes"
    assert graphtsp.solve(G, [0, 1], weight=lambda *_: 1, avoid_where="toll=yes").cost == 8


def test_streets_to_cover() -> None:
    G = nx.MultiGraph(nx.grid_2d_graph(3, 3))
    nx.set_edge_attributes(G, 1, "length")
    tour = graphtsp.solve(G, streets="all")
    assert tour.cost == nx.eulerize(G).number_of_edges() == len(tour.edges)
    assert {frozenset(edge[:2]) for edge in tour.edges} == set(map(frozenset, G.edges()))
    assert all(a[1] == b[0] for a, b in itertools.pairwise(tour.edges))
    assert graphtsp.solve(G, streets=[((0, 1), (0, 0)), ((2, 1), (2, 2), 0)]).cost == 8
