package layered

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// A choice about one stop often gains nothing on one side, since its neighbour takes its part. One about a region leaves no such way out.

// regionsOf returns the clusters of two or more groups that single linkage makes. The depot is in none.
func regionsOf(least [][]day.Time) (regions []day.Set) {
	type link struct {
		g, h     int32
		distance day.Time
	}
	// Prim's algorithm turns each group's link into its edge of a minimum spanning tree.
	var links []link
	for g := int32(2); int(g) < len(least); g++ {
		links = append(links, link{g, 1, 2 * day.Never})
	}
	for open, last := links, int32(1); len(open) > 0; open, last = open[1:], open[0].g {
		for i := range open {
			l := &open[i]
			if distance := least[l.g][last] + least[last][l.g]; distance < l.distance {
				l.h, l.distance = last, distance
			}
			if l.distance < open[0].distance {
				open[0], open[i] = open[i], open[0]
			}
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.distance, b.distance) })
	regionOf := day.NewSets(len(least), len(least))
	for g, alone := range regionOf {
		alone.Add(int32(g))
	}
	for _, l := range links {
		both := slices.Clone(regionOf[l.g])
		both.Join(regionOf[l.h])
		for g := range both.All() {
			regionOf[g] = both
		}
		regions = append(regions, both)
	}
	return regions
}

// appendRegionChoices takes the flows that leave each group.
func (n *timeGraph) appendRegionChoices(choices []Choice, leaving [][]flow) []Choice {
	layers := n.layers()
	for i, region := range n.regions {
		// onward[l][k] leaves the region's layer l for its layer k, or for outside if k is the number of layers.
		onward := make([][]float64, layers)
		for l := range onward {
			onward[l] = make([]float64, layers+1)
		}
		var total, cost float64
		for g := range region.All() {
			for _, f := range leaving[g] {
				to := &n.nodes[f.Head]
				k := to.layer
				if !region.Has(to.Group) {
					k, total, cost = layers, total+f.value, cost+n.costOf(f)
				}
				onward[n.nodes[f.Tail].layer][k] += f.value
			}
		}
		best := Choice{yes: 3 * leastShare}
		for end := int32(1); end <= layers; end++ {
			var left float64
			for first := end - 1; first >= 0 && left < 1; first-- {
				for _, value := range onward[first][end:] {
					left += value
				}
				if c := (Choice{kind: inRegion, which: int32(i), span: span{first, end}, yes: left, cost: cost / (total + 1e-9)}); c.evenness() > best.evenness() {
					best = c
				}
			}
		}
		if best.kind == inRegion {
			choices = append(choices, best)
		}
	}
	return choices
}

// isAsked reports whether a node lies in the region and the span of a choice.
func (n *timeGraph) isAsked(c Choice, node *Node) bool {
	return n.regions[c.which].Has(node.Group) && c.span.first <= node.layer && node.layer < c.span.end
}

func (n *timeGraph) askedNodes(c Choice) day.Set {
	return n.nodesWhere(func(v int32) bool { return n.isAsked(c, &n.nodes[v]) })
}
