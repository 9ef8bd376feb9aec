package spherecut

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
)

// merger unites regions that share a corner.
type merger struct {
	forest
	merged []bool
	// sides holds for each corner the exclusive or of the regions on its two sides.
	sides []int32
	// left counts the regions that are not merged.
	left  int
	spent float64
	queue minheap.Heap[float64, [2]int32]
}

func newMerger(g Graph, rotation *embed.Rotation, planar bool) *merger {
	corners := len(g.Streets.Tails)
	m := &merger{sides: make([]int32, corners)}
	m.forest = forest{states: g.States, degree: make([]int32, len(g.States)), planar: planar, marked: make([]bool, corners)}
	for e := range graph.Edge(g.Streets.NumEdges()) {
		var outline []corner
		for _, d := range [2]graph.Dart{e.Dart(), e.Dart().Rev()} {
			if rotation.Next(d) != d {
				outline = append(outline, d, rotation.Prev(d))
			}
		}
		m.addLeaf(int32(rotation.Tail(e.Dart())), int32(rotation.Head(e.Dart())), outline)
	}
	for _, tie := range g.Ties {
		m.addLeaf(tie[0], tie[1], nil)
	}
	holder := make([]int32, g.Streets.NumEdges())
	for e := range holder {
		holder[e] = int32(e)
	}
	for i, tie := range g.Ties {
		e := rotation.First(graph.Node(tie[0])).Edge()
		holder[e] = m.unite(holder[e], int32(len(holder)+i))
	}
	return m
}

func (m *merger) addLeaf(u, v int32, outline []corner) {
	m.degree[u]++
	m.degree[v]++
	m.add(&region{-1, -1, outline, []end{{min(u, v), 1}, {max(u, v), 1}}, occurring * m.states[u] * m.states[v], 0})
}

func (m *merger) add(r *region) int32 {
	id := int32(len(m.regions))
	m.regions, m.merged = append(m.regions, r), append(m.merged, false)
	m.toggle(id)
	m.left++
	return id
}

// toggle puts a region on its side of its corners, or takes it off.
func (m *merger) toggle(id int32) {
	for _, c := range m.regions[id].outline {
		m.sides[c] ^= id
	}
}

func (m *merger) clone() *merger {
	c := *m
	c.regions, c.merged, c.sides, c.queue = slices.Clone(m.regions), slices.Clone(m.merged), slices.Clone(m.sides), nil
	return &c
}

func (m *merger) unite(a, b int32) int32 {
	r := m.union(a, b)
	m.spent += r.work
	m.toggle(a)
	m.toggle(b)
	m.merged[a], m.merged[b], m.left = true, true, m.left-2
	return m.add(r)
}

// mergeBy unites neighbours, least score first, until the work passes a limit. A score of +Inf forbids a union.
func (m *merger) mergeBy(score func(a, b *region) float64, limit float64) {
	offer := func(a int32) {
		last := int32(-1)
		for _, c := range m.regions[a].outline {
			b := m.sides[c] ^ a
			if b > a || b == last || !m.fit(a, b) {
				continue
			}
			last = b
			if s := score(m.regions[a], m.regions[b]); !math.IsInf(s, 1) {
				m.queue.Push(s, [2]int32{a, b})
			}
		}
	}
	for id, merged := range m.merged {
		if !merged {
			offer(int32(id))
		}
	}
	for len(m.queue) > 0 && m.spent <= limit {
		_, pair := m.queue.Pop()
		if !m.merged[pair[0]] && !m.merged[pair[1]] {
			offer(m.unite(pair[0], pair[1]))
		}
	}
}

// mergeWithoutGrowth takes in blind alleys, chains and parallel streets, which every good tree does.
func (m *merger) mergeWithoutGrowth() {
	m.mergeBy(func(a, b *region) float64 {
		states, _ := m.measure(a, b, nil)
		const rounding = 1.001
		if states > rounding*max(a.states, b.states) {
			return math.Inf(1)
		}
		return states
	}, math.Inf(1))
}

// mergeAll reports whether it got to the whole within a limit of work.
func (m *merger) mergeAll(rng *rand.Rand, limit float64) bool {
	// The greater the rebate, the more a large region sweeps over its neighbours.
	rebate, noise := 0.9*rng.Float64(), 0.2+rng.Float64()
	m.mergeBy(func(a, b *region) float64 {
		states, _ := m.measure(a, b, nil)
		return math.Log(states) - rebate*math.Log(a.states+b.states) + noise*rng.Float64()
	}, limit)
	return m.left == 1 && m.spent <= limit
}
