package layer

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// rules are what a road's tags and restrictions say beyond its direction.
type rules struct {
	roadrules.Road
	restrictions []restriction
}

// traveller applies OpenStreetMap's tags to a layer that has them.
type traveller struct {
	*Network
	tagged, overture bool
	// profile is nil unless the user chose one. Every line is then a road, and only implied one-ways count.
	profile *roadrules.Profile
	tags    roadrules.Tags
}

func (n *Network) newTraveller() (t *traveller, err error) {
	t = &traveller{Network: n, tagged: n.hasTags(), overture: n.isOverture()}
	opts := n.opts.OSM
	if opts.BBox != nil {
		n.warnf("OSMOptions.BBox has no effect on a layer; cut it with: ogr2ogr -spat WEST SOUTH EAST NORTH OUT.gpkg IN")
	}
	opts.BBox, opts.IgnoreTurnRestrictions = nil, false
	switch {
	case !opts.IsSet() || n.earlier:
	case !t.tagged:
		n.warnf("OSMOptions.Profile and the other rules for roads have no effect, since the layer has no OpenStreetMap tags such as highway")
	default:
		t.profile, err = roadrules.New(opts)
	}
	return t, err
}

var onewayWords = map[graph.Direction]string{graph.Forward: "yes", graph.Backward: "-1", graph.Both: "no"}

// pathKinds are the kinds of highway that a car does not usually take.
var pathKinds = []string{"footway", "path", "steps", "pedestrian", "cycleway", "bridleway", "corridor"}

// open returns the directions in which the traveller may use a road, given those that its other fields leave open.
func (t *traveller) open(r *road, direction graph.Direction, told bool) graph.Direction {
	if !t.tagged || told && direction == 0 && t.costPair[0] != "" {
		return direction
	}
	t.tags = appendTags(t.tags[:0], r.Fields)
	if t.overture {
		t.readOverture(r)
	}
	if len(r.Lines) == 0 && (direction != graph.Both || roadrules.ImpliesOneway(t.tags)) {
		t.ignored.Add("one-way streets that are polygons run as their rings do, which an export may have turned round", r.String())
	}
	if t.profile != nil {
		return t.byProfile(r, direction, told)
	}
	switch highway := t.tags.Get(highwayKey); {
	case slices.Contains(pathKinds, highway):
		t.ignored.Add("footways and other paths are routed like roads, unless OSMOptions.Profile says who travels", r.String())
	case !roadrules.MayBeRoad(t.tags):
		t.ignored.Add("lines without a highway are routed like roads, unless OSMOptions.Profile says who travels", r.String())
	}
	if !told && roadrules.ImpliesOneway(t.tags) {
		return graph.Forward
	}
	return direction
}

func (t *traveller) byProfile(r *road, direction graph.Direction, told bool) graph.Direction {
	if direction != 0 && (told || direction != graph.Both) {
		t.tags = slices.DeleteFunc(t.tags, func(tag roadrules.Tag) bool { return tag.Key == onewayField })
		t.tags = append(t.tags, roadrules.Tag{Key: onewayField, Value: onewayWords[direction]})
	}
	if !roadrules.MayBeRoad(t.tags) {
		return 0
	}
	way, warnings := t.profile.Way(t.tags)
	for _, warning := range warnings {
		t.ignored.Add(warning, r.String())
	}
	r.rules = cmp.Or(r.rules, &rules{})
	r.rules.Road = way
	if t.costPair[0] != "" {
		return way.Open & direction
	}
	return way.Open
}

// finish leaves out the roads that the profile closes, and finds the barriers among the points.
func (t *traveller) finish() error {
	if t.profile == nil {
		return nil
	}
	t.roads = slices.DeleteFunc(t.roads, func(r *road) bool { return r.listed == 0 })
	if len(t.roads) == 0 {
		return t.Errorf(nil, "no line is a road for the profile %s; choose another with OSMOptions.Profile, or none", t.profile.Name)
	}
	t.barriers = map[graph.Point]bool{}
	for _, f := range t.Features {
		if len(f.Points) != 1 {
			continue
		}
		if place, _ := t.profile.Node(appendTags(t.tags[:0], f.Fields)); place.Blocked && !place.OnlyPaths {
			t.barriers[f.Points[0]] = true
		}
	}
	return nil
}

// applyTags gives an edge what the profile says of its road: who may pass through, and the time that it takes.
func (n *Network) applyTags(e graph.Edge, r *road, way graph.Direction, s share) {
	if r.rules == nil || r.rules.Open == 0 {
		return
	}
	if r.rules.NoThrough&way != 0 {
		n.graph.NoThrough = append(n.graph.NoThrough, e.Dart())
	}
	if n.graph.Space == graph.Geographic && n.names.Find("time") == "" {
		const kmhPerMetrePerSecond = 3.6
		seconds := cmp.Or(r.rules.Seconds*(s.to-s.from), n.lengths[e]*kmhPerMetrePerSecond/r.rules.Speeds[way-graph.Forward])
		n.graph.EdgeAttrs.Add("time", graph.Float).Set(int(e), numeral.Rounded(seconds, 3))
	}
}
