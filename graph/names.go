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
	if v, ok := g.Lookup(id); ok {
		return v, false
	}
	if g.nodes == nil {
		g.nodes = map[string]Node{}
	}
	v := Node(g.NumNodes())
	g.nodes[id] = v
	g.ids = append(g.ids, id)
	return v, true
}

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
	v, ok := g.nodes[id]
	if !ok && g.names != nil {
		return g.names.Lookup(id)
	}
	return v, ok
}
