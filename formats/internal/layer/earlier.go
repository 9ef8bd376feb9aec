package layer

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
)

// ReadEarlier is Read with the nodes and edges of release 1, which its stored tours name.
// A direction that was open then and is closed now keeps its edge, but cannot be travelled.
func ReadEarlier(ctx context.Context, src Source, opts formats.ReadOptions) (*formats.Document, error) {
	return reading{Source: src, opts: opts, earlier: true}.document(ctx)
}

// listedEarlier returns the directions for which release 1 gave a road edges.
func (n *Network) listedEarlier(r *road, c compass) graph.Direction {
	for _, cost := range []string{n.cost, "cost", "cost_s"} {
		if cost != "" && r.Fields.Has("reverse_"+cost) {
			return fields.OpenByCosts(r.Fields.Text(cost), r.Fields.Text("reverse_"+cost))
		}
	}
	if !c.explicit {
		return cmp.Or(fields.Oneway(tag(r.Feature, onewayField)), graph.Both)
	}
	direction, _ := c.direction(r)
	return direction
}

// inEarlierOrder puts the tips in the order of release 1's search tree, which decided where loose ends met.
func inEarlierOrder(tips []tip) []tip {
	type entry struct {
		lineEnd
		tip int
	}
	var ends []entry
	for i, t := range tips {
		for _, end := range t.ends {
			ends = append(ends, entry{end, i})
		}
	}
	side := map[bool]int{true: 1}
	slices.SortFunc(ends, func(a, b entry) int {
		return cmp.Or(a.road.index-b.road.index, a.part-b.part, side[a.last]-side[b.last])
	})
	var arrange func(ends []entry, byX bool)
	arrange = func(ends []entry, byX bool) {
		if len(ends) < 2 {
			return
		}
		slices.SortFunc(ends, func(a, b entry) int {
			if byX {
				return cmp.Compare(tips[a.tip].at.X, tips[b.tip].at.X)
			}
			return cmp.Compare(tips[a.tip].at.Y, tips[b.tip].at.Y)
		})
		arrange(ends[:len(ends)/2], !byX)
		arrange(ends[len(ends)/2+1:], !byX)
	}
	arrange(ends, true)
	var ordered []tip
	placed := make([]bool, len(tips))
	for _, end := range ends {
		if !placed[end.tip] {
			ordered, placed[end.tip] = append(ordered, tips[end.tip]), true
		}
	}
	return ordered
}
