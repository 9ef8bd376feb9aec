package layered

import (
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Cuts are sought among places: one for each visit in each layer, be it open then or not, and 0 for the depot.
// A leg runs through the places of the visits that it passes, so the many thin legs along one street add up to one
// thick flow. That enters a set at least as often as the legs do, so a cut that it violates is violated.
// A node of one instant has a place apart, since the legs that pass during its layer cannot serve it.

func (n *timeGraph) places() int { return 1 + 2*n.Visits()*int(n.layers()) }

func (n *timeGraph) place(v instance.Visit, layer int32) int32 { return 1 + v*n.layers() + layer }

func (n *timeGraph) placeOf(node *Node) int32 {
	if node.Group == 0 {
		return 0
	}
	if node.First == node.Last {
		return n.place(node.Visit+int32(n.Visits()), node.layer)
	}
	return n.place(node.Visit, node.layer)
}

// alongStreets turns flows between nodes into flows between places. A leg stays in its tail's layer until its last step.
func (n *timeGraph) alongStreets(support []flow) []flow {
	along := make([]flow, 0, 4*len(support))
	for _, f := range support {
		from, to := &n.nodes[f.Tail], &n.nodes[f.Head]
		at := n.placeOf(from)
		for v := n.Passed(from.Visit, to.Visit); v != to.Visit; v = n.Passed(v, to.Visit) {
			next := n.place(v, from.layer)
			along, at = append(along, flow{Arc{Tail: at, Head: next}, f.value}), next
		}
		along = append(along, flow{Arc{Tail: at, Head: n.placeOf(to)}, f.value})
	}
	return along
}

func (n *timeGraph) nodesAt(places []int32) day.Set {
	inside := day.NewSet(n.places())
	for _, place := range places {
		inside.Add(place)
	}
	return n.nodesWhere(func(v int32) bool { return inside.Has(n.placeOf(&n.nodes[v])) })
}
