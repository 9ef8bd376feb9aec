from pathlib import Path
from typing import Any

import geopandas as gpd
import matplotlib
import osmnx as ox
import pytest

import graphtsp

matplotlib.use("agg")


@pytest.fixture
def streets(tmp_path: Path) -> Any:
    """A 5 by 5 grid, as OSMnx builds it. Its inner avenues are one-way."""
    nodes = [
        f'<node id="{10 * row + column}" lat="46.50{row}" lon="11.25{column}"/>'
        for row in range(1, 6)
        for column in range(1, 6)
    ]
    ways = []
    for i in range(1, 6):
        for way, ids, oneway in (
            (i, range(10 * i + 1, 10 * i + 6), "no"),
            (10 + i, range(10 + i, 60, 10), "yes" if 1 < i < 5 else "no"),
        ):
            refs = "".join(f'<nd ref="{node}"/>' for node in ids)
            tags = f'<tag k="highway" v="residential"/><tag k="oneway" v="{oneway}"/>'
            ways.append(f'<way id="{way}">{refs}{tags}</way>')
    path = tmp_path / "grid.osm"
    path.write_text(f'<osm version="0.6">{"".join(nodes + ways)}</osm>')
    return ox.graph_from_xml(path)


def test_a_tour_fits_osmnx(streets: Any) -> None:
    tour = graphtsp.solve(streets, [22, 44, 24, 42, 13])
    assert tour.status == "optimal"
    route = ox.graph_to_gdfs(streets, nodes=False).loc[tour.edges]
    assert route["length"].sum() == pytest.approx(tour.cost)
    assert ox.routing.route_to_gdf(streets, tour.nodes)["length"].sum() == pytest.approx(tour.cost)
    _, axes = ox.plot_graph_route(streets, tour.nodes, show=False)
    assert len(axes.lines[0].get_xdata()) >= len(tour.nodes)


def test_coordinates_are_put_on_the_streets(streets: Any) -> None:
    """From the middle of one block of the southern street to the middle of the next but one, and back."""
    stops = gpd.GeoSeries.from_xy([11.2515, 11.2535], [46.50095, 46.50095], index=["a", "b"], crs=4326)
    block = ox.distance.great_circle(46.501, 11.251, 46.501, 11.252)
    for G in (streets, ox.project_graph(streets)):
        tour = graphtsp.solve(G, stops)
        assert tour.order == ["a", "b"] and tour.cost == pytest.approx(4 * block, rel=0.001)
        assert all(G.has_edge(*edge) for edge in tour.edges)


def test_the_drop_in_does_not_count_streets_as_one(streets: Any) -> None:
    with pytest.raises(graphtsp.InputError, match="'weight'"):
        graphtsp.traveling_salesman_problem(streets, nodes=[22, 44])


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_the_manuals_examples(streets: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    manual = Path(__file__).parents[3] / "docs/plugins/python.md"
    monkeypatch.chdir(tmp_path)
    ox.save_graphml(streets, "streets.graphml")
    (tmp_path / "samples").symlink_to(manual.parents[2] / "samples")
    names: dict[str, Any] = {}
    for block in manual.read_text(encoding="utf-8").split("```python")[1:]:
        exec(block.split("```")[0], names)
    assert names["route"]["length"].sum() == pytest.approx(names["tour"].cost)
