package spherecut

import "github.com/graphtsp/graphtsp/graph"

const (
	// workPerState is how many pairs take as long as keeping one state.
	workPerState = 20
	// occurring is the share of the combinations on a noose that are states: they must balance, and not be dominated.
	occurring = 0.2
)

// A corner is the angle between a dart and the next around its tail. A noose
// passes from face to vertex to face through corners.
type corner = graph.Dart

// region does not change once it is made.
type region struct {
	left, right int32
	// outline has the corners on the region's noose, in order.
	outline []corner
	ends    []end
	// states is the size foreseen for its table, and work that of making it from its halves.
	states, work float64
}

// end is a vertex on a noose, with the number of its leaves inside.
type end struct{ vertex, inside int32 }

// forest holds regions, the leaves first.
type forest struct {
	// states and degree are by vertex.
	states  []float64
	degree  []int32
	planar  bool
	regions []*region
	// marked is scratch, by corner.
	marked []bool
}

// measure returns the states of two regions' union and the work of making them. It lists the union's ends if asked.
func (f *forest) measure(a, b *region, ends *[]end) (states, work float64) {
	states, pairs := occurring, occurring*occurring
	for x, y := a.ends, b.ends; len(x)+len(y) > 0; {
		var e end
		switch {
		case len(y) == 0 || len(x) > 0 && x[0].vertex < y[0].vertex:
			e, x = x[0], x[1:]
		case len(x) == 0 || y[0].vertex < x[0].vertex:
			e, y = y[0], y[1:]
		default:
			e, x, y = end{x[0].vertex, x[0].inside + y[0].inside}, x[1:], y[1:]
			if e.inside < f.degree[e.vertex] {
				pairs *= f.states[e.vertex]
			}
		}
		pairs *= f.states[e.vertex]
		if e.inside == f.degree[e.vertex] {
			continue
		}
		states *= f.states[e.vertex]
		if ends != nil {
			*ends = append(*ends, e)
		}
	}
	return states, pairs + workPerState*states
}

// apart lists, if asked, a's corners that b lacks, from the end of a stretch that they share. It counts such stretches.
func (f *forest) apart(a, b *region, corners *[]corner) (stretches int) {
	for _, c := range b.outline {
		f.marked[c] = true
	}
	from, n := 0, len(a.outline)
	for i, c := range a.outline {
		if !f.marked[c] && f.marked[a.outline[(i+n-1)%n]] {
			stretches, from = stretches+1, i
		}
	}
	if n > 0 && stretches == 0 && f.marked[a.outline[0]] {
		stretches = 1 // b is all around a
	}
	for i := from; corners != nil && i < from+n; i++ {
		if c := a.outline[i%n]; !f.marked[c] {
			*corners = append(*corners, c)
		}
	}
	for _, c := range b.outline {
		f.marked[c] = false
	}
	return stretches
}

// fit reports whether two regions may be united. In the plane, two discs that meet along two stretches would make a ring.
func (f *forest) fit(a, b int32) bool {
	stretches := f.apart(f.regions[a], f.regions[b], nil)
	return stretches == 1 || stretches > 1 && !f.planar
}

func (f *forest) union(a, b int32) *region {
	x, y := f.regions[a], f.regions[b]
	r := &region{left: a, right: b, outline: make([]corner, 0, len(x.outline)+len(y.outline)), ends: make([]end, 0, len(x.ends)+len(y.ends))}
	r.states, r.work = f.measure(x, y, &r.ends)
	f.apart(x, y, &r.outline)
	f.apart(y, x, &r.outline)
	return r
}

// tree lists the regions under the last one, each after its halves.
func (f *forest) tree(work float64) *Tree {
	t := &Tree{Regions: make([]Region, (len(f.regions)+1)/2, len(f.regions)), Planar: f.planar, Work: work}
	var list func(id int32) int32
	list = func(id int32) int32 {
		r := f.regions[id]
		noose := make([]int32, len(r.ends))
		for i, e := range r.ends {
			noose[i] = e.vertex
		}
		if r.left < 0 {
			t.Regions[id] = Region{-1, -1, noose}
			return id
		}
		union := Region{list(r.left), list(r.right), noose}
		t.Regions = append(t.Regions, union)
		return int32(len(t.Regions) - 1)
	}
	list(int32(len(f.regions) - 1))
	return t
}
