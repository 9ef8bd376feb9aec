// Package contracted builds the plane graphs of Section 5.4: the tree D, and the
// graph H^× in which D is joined by pieces whose insides are contracted.
package contracted

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
)

// Graph is H^×. Vertex t is terminal t and edge t its terminal edge (f_t, t).
// The other edges of D follow, and those of the pieces come last. It has no loops.
type Graph struct {
	*embed.Rotation
	// Pieces gives the two edges of each piece, which meet at its vertex u_Q.
	Pieces [][2]graph.Edge
}

// Touched returns the positions of the pieces that have any of these vertices.
func (g *Graph) Touched(vertices []graph.Node) []int {
	var touched []int
	for i, edges := range g.Pieces {
		first, second := edges[0].Dart(), edges[1].Dart()
		if slices.ContainsFunc(vertices, func(v graph.Node) bool {
			return v == g.Tail(first) || v == g.Head(first) || v == g.Head(second)
		}) {
			touched = append(touched, i)
		}
	}
	return touched
}

// The ranks round a vertex that a path runs through, counter-clockwise. The
// left of a terminal has its terminal edge.
const (
	ahead = iota
	left
	behind
	right
)

type builder struct {
	plane
	c      *canonical.Instance
	tree   *Tree
	pieces []pieces.Piece

	faces map[graph.Node]graph.Node
	// ranks holds the place of each dart round its face.
	ranks map[graph.Dart]int
	// spare are the vertices of D that may have degree two.
	spare     []graph.Node
	cuts      map[canonical.Lane]graph.Node  // the vertices z_e, where D crosses a lane
	crossings map[canonical.Point]graph.Node // by the point on the row
}

// New builds H^× from D and some pieces, any two of which must be compatible.
func New(c *canonical.Instance, tree *Tree, guess []pieces.Piece) (*Graph, error) {
	b := &builder{
		c: c, tree: tree, pieces: guess, faces: map[graph.Node]graph.Node{}, ranks: map[graph.Dart]int{},
		cuts: map[canonical.Lane]graph.Node{}, crossings: map[canonical.Point]graph.Node{},
	}
	b.addTree()
	chains := make([][]graph.Edge, len(guess))
	for i, piece := range guess {
		chains[i] = b.addPiece(piece)
	}
	b.settle()
	// Of two twisted pieces, the one contracted second leaves loops. Every graph must choose the same one.
	for _, i := range b.inPathOrder() {
		for _, e := range chains[i][1 : len(chains[i])-1] {
			b.contract(e.Dart())
		}
	}
	for _, v := range b.spare {
		b.smooth(v)
	}
	r, number, err := b.freeze()
	g := &Graph{Rotation: r}
	for _, chain := range chains {
		g.Pieces = append(g.Pieces, [2]graph.Edge{number[chain[0]], number[chain[len(chain)-1]]})
	}
	return g, err
}

func (b *builder) inPathOrder() []int {
	order := make([]int, len(b.pieces))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(b.c.Index(b.pieces[i].From.Path), b.c.Index(b.pieces[j].From.Path))
	})
	return order
}

// cornerOf returns the place in the face left of d that lies just past d's tail.
func (b *builder) cornerOf(d graph.Dart) corner {
	face := b.tree.Dual.Tail(d)
	if _, ok := b.faces[face]; !ok {
		b.faces[face] = b.addVertex()
		for at := range b.tree.Dual.Around(face) {
			b.ranks[at] = len(b.ranks)
		}
		if b.edges.NumEdges() >= b.c.Terminals() { // not a face f_t, as those come first
			b.spare = append(b.spare, b.faces[face])
		}
	}
	return corner{b.faces[face], b.ranks[d]}
}

func (b *builder) addTree() {
	for range b.c.Terminals() {
		b.addVertex()
	}
	for t := range b.c.Terminals() {
		b.addEdge(b.cornerOf(b.c.Departure(t).Dart()), corner{graph.Node(t), left})
	}
	bunches := map[graph.Edge][]canonical.Lane{}
	for _, piece := range b.pieces {
		path := piece.From.Path
		for step := piece.From.Step; step < piece.To.Step; step++ {
			arc := b.c.Path(path)[step]
			bunches[arc] = append(bunches[arc], canonical.Lane{Path: path, Step: step})
		}
	}
	for _, arc := range b.tree.Arcs {
		slices.SortFunc(bunches[arc], b.c.Compare)
		at := b.cornerOf(arc.Dart().Rev())
		for _, lane := range bunches[arc] {
			cut, gap := b.addVertex(), b.addVertex()
			b.addEdge(at, corner{cut, right})
			b.addEdge(corner{cut, left}, corner{gap, behind})
			b.cuts[lane], b.spare, at = cut, append(b.spare, gap), corner{gap, ahead}
		}
		b.addEdge(at, b.cornerOf(arc.Dart()))
	}
}

// addPiece returns the piece's edges, which are at least two.
func (b *builder) addPiece(piece pieces.Piece) []graph.Edge {
	var inner []canonical.Point
	if slices.ContainsFunc(b.pieces, func(other pieces.Piece) bool { return pieces.Twisted(piece, other) }) {
		inner = piece.Twists(b.c)
	}
	var chain []graph.Edge
	_, at := b.corners(piece.From)
	visit := func(in, out corner) { chain, at = append(chain, b.addEdge(at, in)), out }
	middle := b.addVertex()
	visit(corner{middle, behind}, corner{middle, ahead})
	for lane := piece.From.Lane; lane.Step < piece.To.Step; lane.Step++ {
		if len(inner) > 0 && inner[0].Lane == lane {
			visit(b.corners(inner[0]))
			inner = inner[1:]
		}
		if cut, ok := b.cuts[lane]; ok {
			visit(corner{cut, behind}, corner{cut, ahead})
		}
	}
	visit(b.corners(piece.To))
	return chain
}

// corners returns where a path enters and leaves the vertex at one of its points.
func (b *builder) corners(p canonical.Point) (in, out corner) {
	if t, ok := p.Terminal(); ok {
		return corner{graph.Node(t), behind}, corner{graph.Node(t), ahead}
	}
	from, to := behind, ahead
	if !b.c.OnRow(p) {
		p, from, to = p.Across(), right, left
	}
	if _, ok := b.crossings[p]; !ok {
		b.crossings[p] = b.addVertex()
	}
	return corner{b.crossings[p], from}, corner{b.crossings[p], to}
}
