package walk

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// link is the two arcs between neighbours in a chain.
type link struct{ forward, backward int32 }

// shortenChain applies the chain rule to the longest two-way run of stops through a node. A walk
// skips at most one link of such a run, and travels the others there and back if it does. So it
// may as well skip the dearest, and all the others become one link that is required.
func (r *reducer) shortenChain(v int32) {
	if !r.isInner(v) {
		return
	}
	back := r.follow(v, r.Out[v][0], v)
	start := r.Arcs[back[len(back)-1].forward].Head
	links := r.follow(start, back[len(back)-1].backward, start)
	nodes := []int32{start}
	for _, l := range links {
		nodes = append(nodes, r.Arcs[l.forward].Head)
	}
	if !r.isStop(nodes[0]) {
		nodes, links = nodes[1:], links[1:]
	}
	if !r.isStop(nodes[len(nodes)-1]) {
		nodes, links = nodes[:len(nodes)-1], links[:len(links)-1]
	}
	if len(links) > 1 {
		r.replaceChain(nodes, links)
	}
}

// isStop reports whether every walk comes to a node, as often as it likes.
func (r *reducer) isStop(v int32) bool {
	return !r.Once[v] && slices.ContainsFunc(r.MetAt[v], r.isOneNode)
}

func (r *reducer) isOneNode(i int32) bool {
	return len(r.Required[i].Nodes) == 1 && len(r.Required[i].Arcs) == 0
}

// isInner reports whether a node is nothing but a stop with links to two others.
func (r *reducer) isInner(v int32) bool {
	if len(r.Out[v]) != 2 || len(r.In[v]) != 2 || !r.isStop(v) {
		return false
	}
	u, w := r.Arcs[r.Out[v][0]].Head, r.Arcs[r.Out[v][1]].Head
	tails := [2]int32{r.Arcs[r.In[v][0]].Tail, r.Arcs[r.In[v][1]].Tail}
	return u != w && u != v && w != v && (tails == [2]int32{u, w} || tails == [2]int32{w, u}) &&
		!slices.ContainsFunc(r.MetAt[v], func(i int32) bool { return !r.isOneNode(i) }) &&
		!slices.ContainsFunc(slices.Concat(r.Out[v], r.In[v]), func(a int32) bool { return len(r.MetBy[a]) > 0 })
}

// follow lists the links from a node, along one of its arcs, up to the first node that is not inner or is the limit.
func (r *reducer) follow(v, forward, limit int32) (links []link) {
	for {
		next := r.Arcs[forward].Head
		at := slices.IndexFunc(r.Out[next], func(a int32) bool { return r.Arcs[a].Head == v })
		links = append(links, link{forward, r.Out[next][at]})
		if next == limit || !r.isInner(next) {
			return links
		}
		v, forward = next, r.Out[next][1-at]
	}
}

// replaceChain keeps the first link for all but the dearest, the first inner node, and the last link for the dearest.
func (r *reducer) replaceChain(nodes []int32, links []link) {
	r.Steps = append(r.Steps, prooffile.Reduction{Chain: nodes})
	dearest := slices.MaxFunc(links, func(a, b link) int {
		return cmp.Compare(r.Arcs[a.forward].Cost+r.Arcs[a.backward].Cost, r.Arcs[b.forward].Cost+r.Arcs[b.backward].Cost)
	})
	var costs [4]graph.Cost
	var parts [4][]int32
	for _, l := range links {
		for i, a := range [2]int32{l.forward, l.backward} {
			if l == dearest {
				i += 2
			}
			costs[i], parts[i] = min(costs[i]+r.Arcs[a].Cost, graph.NoCost), append(parts[i], r.parts[a]...)
			r.remove(a)
		}
	}
	first, last, u, v, w := links[0], links[len(links)-1], nodes[0], nodes[1], nodes[len(nodes)-1]
	r.put(first.forward, covering.Arc{Tail: u, Head: v, Cost: costs[0]}, parts[0])
	r.put(first.backward, covering.Arc{Tail: v, Head: u, Cost: costs[1]}, parts[1])
	r.put(last.forward, covering.Arc{Tail: v, Head: w, Cost: costs[2]}, parts[2])
	r.put(last.backward, covering.Arc{Tail: w, Head: v, Cost: costs[3]}, parts[3])
	var visits []int32
	for _, inner := range nodes[1 : len(nodes)-1] {
		visits = append(visits, r.MetAt[inner]...)
	}
	r.requireInstead(visits, nil, []int32{first.forward, first.backward})
}
