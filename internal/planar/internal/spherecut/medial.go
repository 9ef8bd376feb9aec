package spherecut

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// medial is the medial graph of a rotation with some connected clusters
// contracted. Its vertices are the rotation's edges. Its edge d is the corner
// between dart d and the next, and its faces are the rotation's vertices and faces.
type medial struct {
	r      *embed.Rotation
	faceOf []int32

	nodes   []Node
	cluster []int          // by edge of r: its node
	border  [][]graph.Dart // by node: the corners with one edge in it
}

func newMedial(r *embed.Rotation) *medial {
	m := &medial{r: r, faceOf: r.Faces().Of}
	for e := range graph.Edge(r.NumEdges()) {
		d := e.Dart()
		m.nodes, m.cluster = append(m.nodes, Node{Left: -1, Right: -1}), append(m.cluster, int(e))
		m.border = append(m.border, []graph.Dart{d, r.Prev(d), d.Rev(), r.Prev(d.Rev())})
	}
	return m
}

func (m *medial) ends(corner graph.Dart) pair {
	a, b := m.cluster[corner.Edge()], m.cluster[m.r.Next(corner).Edge()]
	return pair{min(a, b), max(a, b)}
}

// clusters returns how many there are.
func (m *medial) clusters() int { return 2*len(m.cluster) - len(m.nodes) }

type pair [2]int

func (m *medial) joinedBorder(p pair) []graph.Dart {
	return slices.DeleteFunc(slices.Concat(m.border[p[0]], m.border[p[1]]), func(d graph.Dart) bool { return m.ends(d) == p })
}

// move is a pair of neighbouring clusters, with the length of their joint border.
type move struct {
	pair
	border int
}

// moves lists the joins whose border would be at most limit long, shortest first.
func (m *medial) moves(limit int) []move {
	shared := map[pair]int{}
	for d := range graph.Dart(2 * len(m.cluster)) {
		if p := m.ends(d); p[0] != p[1] {
			shared[p]++
		}
	}
	var moves []move
	for p, corners := range shared {
		if border := len(m.border[p[0]]) + len(m.border[p[1]]) - 2*corners; border <= limit {
			moves = append(moves, move{p, border})
		}
	}
	slices.SortFunc(moves, func(a, b move) int {
		return cmp.Or(a.border-b.border, a.pair[1]-b.pair[1], a.pair[0]-b.pair[0])
	})
	return moves
}

// join contracts two clusters if their border is one noose, which keeps the medial graph 2-connected.
func (m *medial) join(p pair) bool {
	border := m.joinedBorder(p)
	noose := m.trace(border)
	if noose == nil {
		return false
	}
	m.nodes, m.border = append(m.nodes, Node{p[0], p[1], noose}), append(m.border, border)
	for e, c := range m.cluster {
		if c == p[0] || c == p[1] {
			m.cluster[e] = len(m.nodes) - 1
		}
	}
	return true
}

// trace orders corners into a cycle that visits no vertex or face twice, or returns nil.
func (m *medial) trace(corners []graph.Dart) []graph.Dart {
	cycle := slices.Clone(corners)
	for i := 1; i < len(cycle); i++ {
		follows := func(d graph.Dart) bool {
			if i%2 == 1 {
				return m.r.Tail(d) == m.r.Tail(cycle[i-1])
			}
			return m.faceOf[d] == m.faceOf[cycle[i-1]]
		}
		next := slices.IndexFunc(cycle[i:], follows)
		if next < 0 || slices.ContainsFunc(cycle[i+next+1:], follows) {
			return nil
		}
		cycle[i], cycle[i+next] = cycle[i+next], cycle[i]
	}
	return cycle
}

// snapshot returns a function that undoes all later joins.
func (m *medial) snapshot() func() {
	nodes, cluster := len(m.nodes), slices.Clone(m.cluster)
	return func() { m.nodes, m.border, m.cluster = m.nodes[:nodes], m.border[:nodes], cluster }
}

// links returns the contracted graph, with its vertices and faces renumbered and counted.
func (m *medial) links() (links []link, vertices, faces int) {
	vertex, face := map[int]int32{}, map[int]int32{}
	number := func(known map[int]int32, key int) int32 {
		if _, ok := known[key]; !ok {
			known[key] = int32(len(known))
		}
		return known[key]
	}
	for d := range graph.Dart(2 * len(m.cluster)) {
		if p := m.ends(d); p[0] != p[1] {
			links = append(links, link{
				ends:  [2]int32{number(vertex, p[0]), number(vertex, p[1])},
				faces: [2]int32{number(face, int(m.r.Tail(d))), number(face, ^int(m.faceOf[d]))},
			})
		}
	}
	return links, len(vertex), len(face)
}
