package canonical

import (
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// BlowUp is the graph of a canonical instance in full. Its first k vertices are the terminals.
type BlowUp struct {
	*embed.Rotation
	// Grids has the grid of each vertex of the normal form but the terminals.
	Grids []Grid
	// Label gives the path that takes each arc. It is zero for the spare arcs of grids.
	Label []normal.Pair

	darts map[socket]graph.Dart
}

// Heading returns the way in which a dart leaves its vertex of a grid, in rows and columns.
func (b *BlowUp) Heading(d graph.Dart) (up, right int) {
	for direction, step := range [compass][2]int{east: {0, 1}, north: {1, 0}, west: {0, -1}, south: {-1, 0}} {
		if at, ok := b.darts[socket(compass*int(b.Tail(d))+direction)]; ok && at == d {
			up, right = step[0], step[1]
		}
	}
	return up, right
}

// Grid is a square of Size by Size vertices, numbered by rows from First at the
// bottom left. The rows end on the right in the bunch of the vertex's lone arc.
type Grid struct {
	First graph.Node
	Size  int
	// Merges is true at an in-2 out-1 vertex, where arcs run right and up. Otherwise they run left and down.
	Merges bool
}

// At returns the vertex in a row and column.
func (g Grid) At(row, column int) graph.Node { return g.First + graph.Node(row*g.Size+column) }

// The places for darts round a vertex of a grid, counter-clockwise.
const (
	east = iota
	north
	west
	south
	compass
)

// A socket is one of those places: compass × vertex + direction.
type socket int

func (g Grid) socket(row, column, direction int) socket {
	return socket(compass*int(g.At(row, column)) + direction)
}

type blowUpBuilder struct {
	*Instance
	BlowUp
	bunches [][]Lane
	arcs    embed.EdgeList
	// sockets holds, for a dart of the normal form, where the lanes of its bunch attach, counter-clockwise.
	sockets [][]socket
}

// BlowUp builds the graph, which has up to k⁴ vertices for each of the normal form.
func (c *Instance) BlowUp() (*BlowUp, error) {
	b := &blowUpBuilder{
		Instance: c, bunches: c.Bunches(c.Pairs()), arcs: embed.EdgeList{Nodes: c.Terminals()},
		BlowUp: BlowUp{darts: map[socket]graph.Dart{}}, sockets: make([][]socket, 2*c.NumEdges()),
	}
	for v := range c.Terminal(0) {
		b.addGrid(v)
	}
	atTerminal := b.addBunches()
	var err error
	b.Rotation, err = embed.NewRotation(&b.arcs, func(v graph.Node) (darts []graph.Dart) {
		if int(v) < len(atTerminal) {
			return atTerminal[v]
		}
		for direction := range socket(compass) {
			if d, ok := b.darts[compass*socket(v)+direction]; ok {
				darts = append(darts, d)
			}
		}
		return darts
	})
	return &b.BlowUp, err
}

// labels returns the paths in a dart's bunch, counter-clockwise round its tail.
func (b *blowUpBuilder) labels(d graph.Dart) []normal.Pair {
	var labels []normal.Pair
	for _, lane := range b.bunches[d.Edge()] {
		labels = append(labels, lane.Path)
	}
	if d.Reversed() {
		slices.Reverse(labels)
	}
	return labels
}

// Trunk returns the dart of the lone arc at a vertex that is not a terminal: the one out, or the one in.
func (c *Instance) Trunk(v graph.Node) graph.Dart {
	d := c.First(v)
	for c.Next(d).Reversed() != c.Prev(d).Reversed() {
		d = c.Next(d)
	}
	return d
}

func (b *blowUpBuilder) addGrid(v graph.Node) {
	trunk := b.Trunk(v)
	left, bottom := b.Form.Next(trunk), b.Form.Prev(trunk)
	rows, columns := b.labels(trunk), b.labels(bottom)
	g := Grid{graph.Node(b.arcs.Nodes), len(rows), !trunk.Reversed()}
	b.Grids, b.arcs.Nodes = append(b.Grids, g), b.arcs.Nodes+g.Size*g.Size
	join := func(from, to socket, label normal.Pair, taken bool) {
		if !g.Merges {
			from, to = to, from
		}
		if !taken {
			label = normal.Pair{}
		}
		d := b.addArc(graph.Node(from/compass), graph.Node(to/compass), label)
		b.darts[from], b.darts[to] = d, d.Rev()
	}
	for row, label := range rows {
		b.sockets[trunk] = append(b.sockets[trunk], g.socket(row, g.Size-1, east))
		turn := slices.Index(columns, label)
		for i := range g.Size - 1 {
			join(g.socket(row, i, east), g.socket(row, i+1, west), label, i >= turn)
		}
	}
	for column := range g.Size {
		turn, label := -1, normal.Pair{}
		if column < len(columns) {
			label = columns[column]
			turn, b.sockets[bottom] = slices.Index(rows, label), append(b.sockets[bottom], g.socket(0, column, south))
		}
		for i := range g.Size - 1 {
			join(g.socket(i, column, north), g.socket(i+1, column, south), label, i < turn)
		}
	}
	for _, label := range b.labels(left) {
		b.sockets[left] = append(b.sockets[left], g.socket(slices.Index(rows, label), 0, west))
	}
}

// addBunches returns the darts round each terminal.
func (b *blowUpBuilder) addBunches() [][]graph.Dart {
	atTerminal := make([][]graph.Dart, b.Terminals())
	for arc, bunch := range b.bunches {
		out := graph.Edge(arc).Dart()
		for i, lane := range bunch {
			tail, head := graph.Node(lane.Path.From), graph.Node(lane.Path.To)
			d := graph.Edge(b.arcs.NumEdges()).Dart()
			if sockets := b.sockets[out]; sockets != nil {
				tail, b.darts[sockets[i]] = graph.Node(sockets[i]/compass), d
			} else {
				atTerminal[tail] = append(atTerminal[tail], d)
			}
			if sockets := b.sockets[out.Rev()]; sockets != nil {
				s := sockets[len(bunch)-1-i]
				head, b.darts[s] = graph.Node(s/compass), d.Rev()
			} else {
				atTerminal[head] = slices.Insert(atTerminal[head], 0, d.Rev())
			}
			b.addArc(tail, head, lane.Path)
		}
	}
	return atTerminal
}

func (b *blowUpBuilder) addArc(tail, head graph.Node, label normal.Pair) graph.Dart {
	b.Label = append(b.Label, label)
	return b.arcs.AddEdge(tail, head).Dart()
}
