package graph

// Names are the ids of nodes that a reader holds in a form of its own, such as integers.
// Its methods must be safe for concurrent use.
type Names interface {
	// Len returns the number of nodes.
	Len() int
	// ID returns a node's id.
	ID(Node) string
	// Lookup finds a node by its id.
	Lookup(id string) (Node, bool)
}

// SetNodes gives a graph without nodes its first nodes, and takes over their positions.
// It spares a large graph a string and a map entry for each.
func (g *Graph) SetNodes(names Names, points []Point) {
	g.names, g.named, g.points = names, names.Len(), points
}

// AddNode returns the node with this id, and whether it had to be added.
func (g *Graph) AddNode(id string) (Node, bool) {
	if g.names != nil {
		if v, ok := g.names.Lookup(id); ok {
			return v, false
		}
	}
	g.index = g.index.withRoom(len(g.ids) + 1)
	slot, hash := g.index.find(g.ids, id)
	fresh := slot.place == 0
	if fresh {
		g.ids = append(g.ids, id)
		*slot = idSlot{hash, int32(len(g.ids))}
	}
	return g.nodeIn(slot), fresh
}

func (g *Graph) nodeIn(slot *idSlot) Node { return Node(g.named) + Node(slot.place-1) }

// NumNodes returns the number of nodes.
func (g *Graph) NumNodes() int { return g.named + len(g.ids) }

// ID returns v's id.
func (g *Graph) ID(v Node) string {
	if int(v) < g.named {
		return g.names.ID(v)
	}
	return g.ids[int(v)-g.named]
}

// Lookup finds a node by its id.
func (g *Graph) Lookup(id string) (Node, bool) {
	if len(g.ids) > 0 {
		if slot, _ := g.index.find(g.ids, id); slot.place != 0 {
			return g.nodeIn(slot), true
		}
	}
	if g.names != nil {
		return g.names.Lookup(id)
	}
	return 0, false
}
