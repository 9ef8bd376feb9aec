package embed

import "github.com/graphtsp/graphtsp/graph"

// vertex is a node's number in depth-first order, so an ancestor is smaller than its descendants.
type vertex = int32

const noVertex vertex = -1

// palm is a depth-first forest of a graph without its loops and repeated edges.
type palm struct {
	edges *EdgeList
	index []vertex // by node

	parent []vertex
	down   []graph.Dart // from the parent
	// least is the first ancestor that a vertex has a back edge to, or itself.
	// low is the smallest least of its subtree.
	least, low []vertex
	leastDart  []graph.Dart

	// The back edges that reach v from below are backs[firstBack[v]], and so on by next.
	firstBack []int32
	backs     []backEdge
	// repeats pairs each left-out dart with the parallel one that was kept. A loop has none.
	repeats [][2]graph.Dart
}

type backEdge struct {
	from vertex
	up   graph.Dart
	next int32
}

func newPalm(edges *EdgeList) *palm {
	n := edges.Nodes
	p := &palm{
		edges: edges, index: filled(n, noVertex),
		parent: make([]vertex, 0, n), down: make([]graph.Dart, 0, n),
		least: make([]vertex, n), leastDart: make([]graph.Dart, n),
		firstBack: filled(n, int32(-1)), backs: make([]backEdge, 0, max(0, edges.NumEdges()-n+1)),
	}
	out := incidenceOf(edges)
	type frame struct {
		node graph.Node
		at   int32
	}
	var stack []frame
	for root := range graph.Node(n) {
		if p.index[root] != noVertex {
			continue
		}
		p.enter(root, noVertex, graph.NoDart, out.at(root))
		for stack = append(stack, frame{root, out.start[root]}); len(stack) > 0; {
			top := &stack[len(stack)-1]
			if top.at == out.start[top.node+1] {
				stack = stack[:len(stack)-1]
				continue
			}
			d := out.darts[top.at]
			top.at++
			if head := edges.Head(d); p.index[head] == noVertex {
				p.enter(head, p.index[top.node], d, out.at(head))
				stack = append(stack, frame{head, out.start[head]})
			}
		}
	}
	p.low = append(p.low, p.least...)
	for v := n - 1; v >= 0; v-- {
		if parent := p.parent[v]; parent != noVertex {
			p.low[parent] = min(p.low[parent], p.low[v])
		}
	}
	return p
}

// enter numbers a node. Those of its neighbours that have a number are its ancestors.
func (p *palm) enter(node graph.Node, parent vertex, down graph.Dart, darts []graph.Dart) {
	v := vertex(len(p.parent))
	p.index[node], p.least[v] = v, v
	p.parent, p.down = append(p.parent, parent), append(p.down, down)
	for _, d := range darts {
		switch u := p.index[p.edges.Head(d)]; {
		case u == noVertex || d == down.Rev() || u == v && d.Reversed():
		case u == v:
			p.repeats = append(p.repeats, [2]graph.Dart{d, graph.NoDart})
		case u == parent:
			p.repeats = append(p.repeats, [2]graph.Dart{d, down.Rev()})
		case p.firstBack[u] >= 0 && p.backs[p.firstBack[u]].from == v:
			p.repeats = append(p.repeats, [2]graph.Dart{d, p.backs[p.firstBack[u]].up})
		default:
			p.backs = append(p.backs, backEdge{v, d, p.firstBack[u]})
			p.firstBack[u] = int32(len(p.backs) - 1)
			if u < p.least[v] {
				p.least[v], p.leastDart[v] = u, d
			}
		}
	}
}

// childrenByLow links each vertex's children in order of low.
func (p *palm) childrenByLow() (first, next []vertex) {
	n := len(p.parent)
	bucket, inBucket := filled(n, noVertex), make([]vertex, n)
	for v, low := range p.low {
		bucket[low], inBucket[v] = vertex(v), bucket[low]
	}
	first, next = filled(n, noVertex), make([]vertex, n)
	for low := n - 1; low >= 0; low-- {
		for v := bucket[low]; v != noVertex; v = inBucket[v] {
			if parent := p.parent[v]; parent != noVertex {
				first[parent], next[v] = v, first[parent]
			}
		}
	}
	return first, next
}

func (p *palm) head(d graph.Dart) vertex { return p.index[p.edges.Head(d)] }
