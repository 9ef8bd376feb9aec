package osm

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// destinationKeys mark a named object as somewhere that one might drive to.
var destinationKeys = []string{"amenity", "shop", "office", "craft", "healthcare", "tourism", "leisure", "building", "place"}

// placeLabel gives an object's name and address, or "" if it is no destination.
func placeLabel(t tags) string {
	var parts []string
	number, street := t.Get("addr:housenumber"), cmp.Or(t.Get("addr:street"), t.Get("addr:place"))
	name := cmp.Or(t.Get("name"), t.Get("addr:housename"))
	if name != "" && (number != "" || slices.ContainsFunc(destinationKeys, func(key string) bool { return t.Get(key) != "" })) {
		parts = append(parts, name)
	}
	if number != "" && street != "" {
		parts = append(parts, street+" "+number)
	}
	if town := t.Get("addr:city"); town != "" && parts != nil {
		parts = append(parts, town)
	}
	return strings.Clone(strings.Join(parts, ", ")) // The tags lie in the parser's buffer.
}

// readPlaces takes another pass over the file. An outline stands at the centre of its box.
func readPlaces(ctx context.Context, src formats.Source, parse parser) (places []formats.Place, err error) {
	file, err := parse(ctx, src, func(o object) bool { return placeLabel(o.tags) != "" })
	if err != nil {
		return nil, err
	}
	corners := newIDSet()
	for w := range file.ways.newest(true) {
		for _, id := range w.nodes {
			corners.add(id)
		}
	}
	nodes := newNodeTable(corners)
	nodes.tagged = func(n *node) {
		if label := placeLabel(n.tags); label != "" && !n.deleted {
			places = append(places, formats.Place{Label: label, At: n.at})
		}
	}
	if err := file.loadNodes(nodes); err != nil {
		return nil, err
	}
	var outline []graph.Point
	for w := range file.ways.newest(true) {
		outline = outline[:0]
		for _, id := range w.nodes {
			if s, _ := nodes.find(id); nodes.has(s, isPresent) {
				outline = append(outline, nodes.records[s].at)
			}
		}
		if box := geo.BoxOf(outline); w.kept && len(outline) > 0 {
			centre := graph.Point{X: box.Low.X + box.Width()/2, Y: box.Low.Y + box.Height()/2}
			places = append(places, formats.Place{Label: placeLabel(file.ways.tags.lists[w.tags]), At: centre})
		}
	}
	return places, nil
}
