package query

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// overlay is the digraph of one request: its patch, and the base around it. The patch's
// states come first, and the base's follow. Links in closed zones are left out.
type overlay struct {
	*metric.Patch
	metric  *metric.Metric
	zones   digraph.Set[metric.Zone]
	weights metric.Weights
}

func newOverlay(m *metric.Metric, stops []placed, streets []route.Street, zones digraph.Set[metric.Zone], weights metric.Weights) (*overlay, error) {
	changes := metric.Changes{Zones: zones, Scale: weights.Scale}
	for _, stop := range stops {
		changes.Stops = append(changes.Stops, stop.spot)
		if stop.facing != 0 {
			changes.Faced = append(changes.Faced, stop.spot)
		}
	}
	for _, street := range streets {
		source, target := m.Graph.Ends(street.Edge)
		changes.Junctions = append(changes.Junctions, source, target)
	}
	patch, err := m.Patch(changes)
	return &overlay{patch, m, zones, weights}, err
}

func (o *overlay) vertices() int {
	if o.Base == nil {
		return o.Size()
	}
	return o.Size() + o.Base.Size()
}

// arcs is a legs.Arcs.
func (o *overlay) arcs(arcs []legs.Arc, v vertex) []legs.Arc { return o.appendArcs(arcs, v, nil) }

// appendArcs also appends each arc's step, unless steps is nil.
func (o *overlay) appendArcs(arcs []legs.Arc, v vertex, steps *[]graph.Step) []legs.Arc {
	offset := vertex(o.Size())
	inBase := v - offset
	if v < offset {
		arcs, inBase = o.patchArcs(arcs, v, steps), o.BaseOf(v)
	}
	if inBase == digraph.None {
		return arcs
	}
	for _, link := range o.Base.Of(inBase) {
		if o.metric.Zone(link.Dart) != metric.Public || v < offset && o.Inner(o.metric.Graph.Head(link.Dart)) {
			continue
		}
		a := o.Base.Arc(inBase, link, o.weights)
		a.Head = o.StateOf(link.Head)
		if a.Head == digraph.None {
			a.Head = offset + link.Head
		}
		arcs = append(arcs, a)
		if steps != nil {
			*steps = append(*steps, o.Base.Step(inBase, link))
		}
	}
	return arcs
}

func (o *overlay) patchArcs(arcs []legs.Arc, v vertex, steps *[]graph.Step) []legs.Arc {
	for _, link := range o.Of(v) {
		if !o.zones.Has(o.metric.Zone(link.Dart)) {
			continue
		}
		arcs = append(arcs, o.Arc(v, link, o.weights))
		if steps != nil {
			*steps = append(*steps, o.Step(v, link))
		}
	}
	return arcs
}

// reachable lists the states that can be reached from some without entering a fence, or nil if there are so many or more.
func (o *overlay) reachable(from, fence []vertex, limit int) []vertex {
	found, seen := append([]vertex{}, from...), map[vertex]bool{}
	for _, v := range append(found[:len(from):len(from)], fence...) {
		seen[v] = true
	}
	var out []legs.Arc
	for i := 0; len(found) < limit; i++ {
		if i == len(found) {
			return found
		}
		out = o.arcs(out[:0], found[i])
		for _, a := range out {
			if !seen[a.Head] {
				seen[a.Head], found = true, append(found, a.Head)
			}
		}
	}
	return nil
}
