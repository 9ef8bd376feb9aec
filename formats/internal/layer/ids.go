package layer

import (
	"cmp"
	"fmt"

	"github.com/graphtsp/graphtsp/graph"
)

// chooseIDs looks for the ids of nodes under other names than source and target. Such
// names also hold cross streets, house numbers and dates, so the ids have to fit the drawing.
func (n *Network) chooseIDs() error {
	if n.byIDs() || n.earlier {
		return nil
	}
	var doubt string
	for _, pair := range n.names.Ends() {
		why := n.misfit(pair)
		if why == "" {
			n.idFields = pair
			return nil
		}
		doubt = cmp.Or(doubt, fmt.Sprintf("%q and %q are not taken for the ids of nodes, since %s; lines join where they share a vertex", pair[0], pair[1], why))
	}
	if doubt != "" {
		n.warnings = append(n.warnings, doubt)
	}
	return nil
}

// misfit says why two fields cannot be the ids of the lines' ends, or returns "".
func (n *Network) misfit(pair [2]string) string {
	type node struct {
		at   graph.Point
		ends int
	}
	// An end may miss its node by this share of its line, which closes gaps and tells the two ends apart.
	const slack = 0.25
	nodes, vertices := map[string]node{}, map[graph.Point]int{}
	for _, r := range n.roads {
		for side, at := range r.ends() {
			id := r.Fields.Text(pair[side])
			known, seen := nodes[id]
			switch {
			case id == "":
				return fmt.Sprintf("%s has no %q", r, pair[side])
			case !seen:
				known.at = at
			case known.at != at && n.graph.Space.Distance(at, known.at) > slack*n.lengthOf(r.parts...):
				return fmt.Sprintf("%s ends far from the other lines at %q", r, id)
			}
			nodes[id], vertices[at] = node{known.at, known.ends + 1}, 0
		}
	}
	n.countVertices(vertices)
	touching, joined := 0, 0
	for _, r := range n.roads {
		for side, at := range r.ends() {
			if vertices[at] > 1 {
				touching++
				joined += min(nodes[r.Fields.Text(pair[side])].ends-1, 1)
			}
		}
	}
	// At an overpass each end still shares its id with the line that goes on.
	if 10*joined < 9*touching {
		return "lines that meet have different ones"
	}
	return ""
}

// countVertices counts the roads' vertices at each of the positions that are in the map.
func (n *Network) countVertices(counts map[graph.Point]int) {
	for _, r := range n.roads {
		for _, part := range r.parts {
			for _, v := range part {
				if count, wanted := counts[v.Point]; wanted {
					counts[v.Point] = count + 1
				}
			}
		}
	}
}
