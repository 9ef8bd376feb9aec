package osm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

func ids(g *graph.Graph, nodes []graph.Node) string {
	var all []string
	for _, v := range nodes {
		all = append(all, g.ID(v))
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

func TestACrossingBindsOnlyThoseWhoCross(t *testing.T) {
	data := keypad(node(5, "highway=crossing|bicycle=no"), way(1, "highway=cycleway|oneway=yes", 2, 5, 8), way(2, oneway, 4, 5, 6))
	if got := edges(read(t, data, formats.OSMOptions{Profile: "bicycle"}).Graph); got != "-2>8 2>-1 4>5 5>6" {
		t.Errorf("the edges are %s", got)
	}
}

func TestTurningPlacesAndStreetsWithoutThroughTraffic(t *testing.T) {
	data := keypad(node(2, "highway=turning_loop"), way(1, street, 1, 2, 3), way(2, street+"|vehicle:backward=destination", 3, 6))
	g := read(t, data, formats.OSMOptions{}).Graph
	if ids(g, g.TurningPlaces) != "2" || len(g.NoThrough) != 1 || path(g, g.NoThrough...) != "6>3" {
		t.Errorf("the turning places are %s, and the darts %v", ids(g, g.TurningPlaces), g.NoThrough)
	}
}

func TestTheRimIsWhereTheExtractEnds(t *testing.T) {
	data := file(`<bounds minlat="0" minlon="0" maxlat="0.0015" maxlon="1"/>`,
		node(1, ""), node(2, ""), node(3, ""), node(8, ""), way(1, street, 1, 2, 3, 99), way(2, street, 2, 8))
	for _, file := range [][]byte{data, osmium(t, data, "cat", "-f", "pbf")} {
		if g := read(t, file, formats.OSMOptions{}).Graph; ids(g, g.Rim) != "3 8" {
			t.Errorf("the rim is %s", ids(g, g.Rim))
		}
	}
}

func TestASquareMayBeAMultipolygon(t *testing.T) {
	data := keypad(way(1, "", 1, 2, 5), way(2, "barrier=kerb", 5, 4), way(3, "highway=footway|foot=no", 4, 1), way(4, "", 8, 9),
		relation(1, "type=multipolygon|highway=pedestrian|motor_vehicle=yes", "outer:w1 outer:w2 outer:w3"),
		relation(2, "type=multipolygon|leisure=park", "outer:w4"))
	for _, file := range [][]byte{data, osmium(t, data, "cat", "-f", "pbf")} {
		for profile, want := range map[string]string{"foot": "1>2>5 4>5 5>2>1 5>4", "car": "", "bicycle": ""} {
			if got := edges(read(t, file, formats.OSMOptions{Profile: profile}).Graph); got != want {
				t.Errorf("%s: the edges are %s", profile, got)
			}
		}
	}
}

func TestViaWaysMayLoop(t *testing.T) {
	roads := []string{way(1, oneway, 4, 5), way(2, oneway, 5, 8)}
	for name, c := range map[string]struct {
		via         []string
		members     string
		value, want string
	}{
		"one way":      {[]string{way(3, oneway, 5, 6, 3, 5)}, "via:w3", "no_left_turn", "4>5>6>3>5>8"},
		"two ways":     {[]string{way(3, oneway, 5, 6, 3), way(4, street+"|oneway=-1", 5, 2, 3)}, "via:w4 via:w3", "only_left_turn", "4>5>6>3>2>5>8"},
		"either way":   {[]string{way(3, street, 5, 6, 3, 5)}, "via:w3", "no_left_turn", "4>5>6>3>5>8 4>5>3>6>5>8"},
		"but not only": {[]string{way(3, street, 5, 6, 3, 5)}, "via:w3", "only_left_turn", ""},
	} {
		objects := append(slices.Concat(roads, c.via), relation(1, "type=restriction|restriction="+c.value, "from:w1 to:w2 "+c.members))
		g := read(t, keypad(objects...), formats.OSMOptions{}).Graph
		var got []string
		for _, rule := range g.Turns {
			got = append(got, path(g, rule.Darts...))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: the rules are %q", name, got)
		}
	}
}
