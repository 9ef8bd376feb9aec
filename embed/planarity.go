package embed

import "github.com/graphtsp/graphtsp/graph"

// Planar returns either a planar rotation of g or the reason that there is none.
func Planar(g Graph) (*Rotation, *Obstruction) {
	edges := edgeListOf(g)
	e := newEmbedder(&edges)
	if !e.run() {
		return nil, minimalObstruction(&edges, e.isolate())
	}
	return e.rotation(), nil
}

// A side is one of the two ways out of a vertex along the outer face of its
// block: 2v or 2v+1. Each is also one end of the vertex's list of darts.
type side = int32

// embedder adds the back edges that reach each vertex in turn, deepest vertex
// first. The block that holds the tree edge down to c has the root n+c, a copy
// of c's parent, until it is merged into the parent's block.
type embedder struct {
	*palm
	n       vertex
	current vertex
	blocked vertex // the root of the block in which the test failed

	across []side       // the side at which one arrives; skips vertices that are done with
	end    []graph.Dart // by side
	toward [][2]graph.Dart

	// The children that are not merged yet, in order of low, and some that are.
	firstChild, nextChild []vertex
	merged, flipped       []bool

	pending []graph.Dart // a vertex's back edge to current, until it is added
	visited []vertex
	// The children whose blocks lead to pending edges. Those that also reach above current come last.
	firstPertinent, lastPertinent, nextPertinent []vertex
	descents                                     []side
}

func newEmbedder(edges *EdgeList) *embedder {
	n := edges.Nodes
	e := &embedder{
		palm: newPalm(edges), n: vertex(n),
		across: make([]side, 4*n), end: filled(4*n, graph.NoDart),
		toward: make([][2]graph.Dart, len(edges.Tails)),
		merged: make([]bool, n), flipped: make([]bool, n),
		pending: filled(n, graph.NoDart), visited: filled(2*n, noVertex),
		firstPertinent: filled(n, noVertex), lastPertinent: make([]vertex, n), nextPertinent: make([]vertex, n),
	}
	e.firstChild, e.nextChild = e.childrenByLow()
	for c := range e.n {
		if e.parent[c] != noVertex {
			root := e.n + c
			e.addEdge(2*root, 2*c+1, e.down[c])
			e.link(2*root+1, 2*c)
		}
	}
	return e
}

func (e *embedder) run() bool {
	for e.current = e.n - 1; e.current >= 0; e.current-- {
		for i := e.firstBack[e.current]; i >= 0; i = e.backs[i].next {
			e.pending[e.backs[i].from] = e.backs[i].up
			e.walkUp(e.backs[i].from)
		}
		for c := e.firstPertinent[e.current]; c != noVertex; c = e.nextPertinent[c] {
			if !e.walkDown(e.n + c) {
				return false
			}
		}
		e.firstPertinent[e.current] = noVertex
		for i := e.firstBack[e.current]; i >= 0; i = e.backs[i].next {
			if w := e.backs[i].from; e.pending[w] != graph.NoDart {
				for e.parent[w] != e.current {
					w = e.parent[w]
				}
				e.blocked = e.n + w
				return false
			}
		}
	}
	return true
}

// walkUp notes the blocks between w and current. It goes round each both ways at once, to pay only for the shorter.
func (e *embedder) walkUp(w vertex) {
	for x, y := 2*w, 2*w+1; e.visited[x/2] != e.current && e.visited[y/2] != e.current; {
		e.visited[x/2], e.visited[y/2] = e.current, e.current
		c := max(x, y)/2 - e.n
		if c < 0 {
			x, y = e.across[x]^1, e.across[y]^1
			continue
		}
		parent := e.parent[c]
		switch {
		case e.firstPertinent[parent] == noVertex:
			e.firstPertinent[parent], e.lastPertinent[parent], e.nextPertinent[c] = c, c, noVertex
		case e.low[c] < e.current:
			e.nextPertinent[e.lastPertinent[parent]], e.lastPertinent[parent], e.nextPertinent[c] = c, c, noVertex
		default:
			e.firstPertinent[parent], e.nextPertinent[c] = c, e.firstPertinent[parent]
		}
		if parent == e.current {
			return
		}
		x, y = 2*parent, 2*parent+1
	}
}

// walkDown adds pending edges from root, each way round its block until a vertex that must stay outside.
func (e *embedder) walkDown(root vertex) bool {
	for out := 2 * root; out <= 2*root+1; out++ {
		in := e.across[out]
		for w := in / 2; w != root; w = in / 2 {
			if d := e.pending[w]; d != graph.NoDart {
				e.mergeDescents()
				e.addEdge(in, out, d)
				e.pending[w] = graph.NoDart
			}
			if c := e.firstPertinent[w]; c != noVertex {
				down := e.chooseSide(e.n + c)
				e.descents = append(e.descents, in, down)
				in = e.across[down]
			} else if e.reachesAbove(w) {
				break
			} else {
				in = e.across[in^1]
			}
		}
		if len(e.descents) > 0 {
			e.blocked = e.descents[len(e.descents)-1] / 2
			return false
		}
		if in/2 == root {
			break
		}
		e.link(out, in)
	}
	return true
}

// chooseSide prefers a neighbour of the root that can be passed, and then one that has work.
func (e *embedder) chooseSide(root vertex) side {
	x, y := e.across[2*root]/2, e.across[2*root+1]/2
	switch {
	case e.pertinent(x) && !e.reachesAbove(x):
		return 2 * root
	case e.pertinent(y) && !e.reachesAbove(y), !e.pertinent(x):
		return 2*root + 1
	}
	return 2 * root
}

// pertinent reports whether w leads to a pending edge.
func (e *embedder) pertinent(w vertex) bool {
	return e.pending[w] != graph.NoDart || e.firstPertinent[w] != noVertex
}

// reachesAbove reports whether w is externally active: it leads to an ancestor of current from outside its block.
func (e *embedder) reachesAbove(w vertex) bool {
	if e.least[w] < e.current {
		return true
	}
	c := e.firstChild[w]
	for c != noVertex && e.merged[c] {
		c = e.nextChild[c]
	}
	e.firstChild[w] = c
	return c != noVertex && e.low[c] < e.current
}

// mergeDescents merges each block that was descended into with its parent's, mirrored where needed.
func (e *embedder) mergeDescents() {
	for i := 0; i < len(e.descents); i += 2 {
		in, down := e.descents[i], e.descents[i+1]
		c := down/2 - e.n
		e.link(in, e.across[down^1])
		if in&1 == down&1 {
			e.reverse(down / 2)
			e.flipped[c] = true
		}
		e.splice(in, down/2)
		e.merged[c], e.firstPertinent[in/2] = true, e.nextPertinent[c]
	}
	e.descents = e.descents[:0]
}

func (e *embedder) link(a, b side) { e.across[a], e.across[b] = b, a }

// addEdge puts d at side a and its reverse at side b, on the outer face.
func (e *embedder) addEdge(a, b side, d graph.Dart) {
	e.attach(a, d, d)
	e.attach(b, d.Rev(), d.Rev())
	e.link(a, b)
}

// attach extends a vertex's list at side s by the run of darts from inner to outer.
func (e *embedder) attach(s side, inner, outer graph.Dart) {
	old := e.end[s]
	e.toward[inner][s&1^1], e.toward[outer][s&1], e.end[s] = old, graph.NoDart, outer
	if old == graph.NoDart {
		e.end[s^1] = inner
	} else {
		e.toward[old][s&1] = inner
	}
}

func (e *embedder) splice(s side, root vertex) {
	e.attach(s, e.end[2*root+(s&1^1)], e.end[2*root+s&1])
}

func (e *embedder) reverse(v vertex) {
	for d := e.end[2*v]; d != graph.NoDart; d = e.toward[d][0] {
		e.toward[d][0], e.toward[d][1] = e.toward[d][1], e.toward[d][0]
	}
	e.end[2*v], e.end[2*v+1] = e.end[2*v+1], e.end[2*v]
}

// rotation joins the blocks, settles the mirrorings, and puts back loops and repeated edges.
func (e *embedder) rotation() *Rotation {
	for c, parent := range e.parent {
		if parent == noVertex {
			continue
		}
		if !e.merged[c] {
			e.splice(2*parent, e.n+vertex(c))
		}
		e.flipped[c] = e.flipped[c] != e.flipped[parent]
	}
	r := emptyRotation(*e.edges)
	for v := range e.n {
		s := 2 * v
		if e.flipped[v] {
			s++
		}
		for d := e.end[s]; d != graph.NoDart; d = e.toward[d][s&1^1] {
			r.push(d)
		}
	}
	for _, pair := range e.repeats {
		if d, kept := pair[0], pair[1]; kept == graph.NoDart {
			r.push(d)
			r.push(d.Rev())
		} else {
			r.insertAfter(kept, d)
			r.insertAfter(r.prev[kept.Rev()], d.Rev())
		}
	}
	return r
}
