package noose

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// An atlas remembers the path of each leg that has been drawn. Goroutines may share it.
type atlas struct {
	*instance.Drawing
	group []int32
	lock  sync.Mutex
	paths map[[2]instance.Visit][]graph.Dart
}

func newAtlas(group []int32, d *instance.Drawing) *atlas {
	return &atlas{Drawing: d, group: group, paths: map[[2]instance.Visit][]graph.Dart{}}
}

// draw returns the edges that a legSet's legs run along, as a list of neighbours for each node.
func (a *atlas) draw(ctx context.Context, n *legSet) map[graph.Node][]graph.Node {
	a.lock.Lock()
	defer a.lock.Unlock()
	missing := make([][]instance.Visit, len(a.group))
	for _, l := range n.legs {
		if _, known := a.paths[[2]instance.Visit{l.from, l.to}]; !known && a.At[l.from] != graph.NoNode && a.At[l.to] != graph.NoNode {
			missing[l.from] = append(missing[l.from], l.to)
		}
	}
	for from, targets := range missing {
		if len(targets) == 0 || ctx.Err() != nil {
			continue
		}
		for i, path := range a.Paths(instance.Visit(from), targets) {
			a.paths[[2]instance.Visit{instance.Visit(from), targets[i]}] = path
		}
	}
	roads := map[graph.Node][]graph.Node{}
	for _, l := range n.legs {
		for _, d := range a.paths[[2]instance.Visit{l.from, l.to}] {
			if u, v := a.Graph.Tail(d), a.Graph.Head(d); !slices.Contains(roads[u], v) {
				roads[u], roads[v] = append(roads[u], v), append(roads[v], u)
			}
		}
	}
	return roads
}

// borders cuts the drawing of a legSet's legs into one connected cell around
// each group, and lists the pairs of cells that touch.
func (a *atlas) borders(ctx context.Context, n *legSet) [][2]int32 {
	roads, cell := a.draw(ctx, n), map[graph.Node]int32{}
	var reached []graph.Node
	var pairs [][2]int32
	claim := func(v graph.Node, g int32) {
		if owner, owned := cell[v]; !owned {
			cell[v], reached = g, append(reached, v)
		} else if owner != g {
			pairs = append(pairs, [2]int32{min(owner, g), max(owner, g)})
		}
	}
	for visit, v := range a.At {
		if v != graph.NoNode {
			claim(v, a.group[visit])
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, v := range roads[reached[i]] {
			claim(v, cell[reached[i]])
		}
	}
	slices.SortFunc(pairs, func(x, y [2]int32) int { return slices.Compare(x[:], y[:]) })
	return slices.Compact(pairs)
}

// A carver grows regions of the drawing from single cells, by uniting two that
// touch. A region stays connected, so in the plane its outline is a noose, or
// one noose and another around each hole.
type carver struct {
	neighbours [][]int32
	borders    [][2]int32
	// parent leads from a group to the one that names its region.
	parent []int32
	// rim has each region's groups with a leg across its noose, and edges its places in borders.
	rim, edges [][]int32
	noise      []float32
	queue      queue
	// rebate is the share of the longer rim that a union is not charged for. Near 1, one region sweeps over the others.
	rebate float32
}

// nooseOrder always makes the region with the fewest groups on its rim. Then,
// largest first, it lets each noose pass through the fewest groups that hold all
// legs across it. Those come after the groups on either side of it.
func nooseOrder(neighbours [][]int32, borders [][2]int32, rng *rand.Rand) []int32 {
	n := len(neighbours)
	c := carver{neighbours: neighbours, borders: borders, parent: make([]int32, n), rim: make([][]int32, n), edges: make([][]int32, n)}
	c.noise, c.queue = make([]float32, len(borders)), newQueue(len(borders))
	c.rebate = 0.5
	if rng != nil {
		c.rebate = rng.Float32()
	}
	for g := range int32(n) {
		c.parent[g], c.rim[g] = g, []int32{g}
	}
	for i, pair := range borders {
		c.edges[pair[0]], c.edges[pair[1]] = append(c.edges[pair[0]], int32(i)), append(c.edges[pair[1]], int32(i))
		if rng != nil {
			c.noise[i] = rng.Float32()
		}
		c.rank(int32(i))
	}
	var cuts [][][2]int32
	for range borders {
		if a, b := c.sides(c.queue.pop()); a != b {
			cuts = append(cuts, c.unite(a, b))
		}
	}
	// What is left lies apart from the drawing, such as the dummy stop of an open tour.
	for g := range int32(n) {
		if a, b := c.region(0), c.region(g); a != b {
			cuts = append(cuts, c.unite(a, b))
		}
	}
	return dissect(n, cuts)
}

func (c *carver) region(g int32) int32 {
	for c.parent[g] != g {
		c.parent[g] = c.parent[c.parent[g]]
		g = c.parent[g]
	}
	return g
}

func (c *carver) sides(border int32) (a, b int32) {
	return c.region(c.borders[border][0]), c.region(c.borders[border][1])
}

// leaves reports whether a group has a leg to outside two regions.
func (c *carver) leaves(g, a, b int32) bool {
	return slices.ContainsFunc(c.neighbours[g], func(other int32) bool {
		r := c.region(other)
		return r != a && r != b
	})
}

func (c *carver) rank(border int32) {
	a, b := c.sides(border)
	rim := 0
	for _, side := range [2]int32{a, b} {
		for _, g := range c.rim[side] {
			if c.leaves(g, a, b) {
				rim++
			}
		}
	}
	c.queue.set(border, float32(rim)-c.rebate*float32(max(len(c.rim[a]), len(c.rim[b])))+c.noise[border])
}

// unite returns the pairs of neighbours between two regions.
func (c *carver) unite(a, b int32) (cut [][2]int32) {
	for _, g := range c.rim[a] {
		for _, other := range c.neighbours[g] {
			if c.region(other) == b {
				cut = append(cut, [2]int32{g, other})
			}
		}
	}
	c.parent[b] = a
	c.rim[a] = slices.DeleteFunc(append(c.rim[a], c.rim[b]...), func(g int32) bool { return !c.leaves(g, a, a) })
	c.edges[a] = slices.DeleteFunc(append(c.edges[a], c.edges[b]...), func(border int32) bool {
		x, y := c.sides(border)
		return x == y
	})
	for _, border := range c.edges[a] {
		c.rank(border)
	}
	return cut
}
