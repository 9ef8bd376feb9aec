package walk

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// Reduced is a smaller problem whose best walk, plus Offset, costs what that of the whole does.
type Reduced struct {
	*Graph
	Offset graph.Cost
	// Steps tell a checker how it came about, in the numbers of the whole problem.
	Steps []prooffile.Reduction
	// These give those numbers for each node, arc and requirement.
	WholeNode, WholeArc, WholeRequirement []int32

	whole covering.Problem
	// parts lists for each arc those of the whole problem that it stands for, and settled those of the Offset.
	parts   [][]int32
	settled []int32
}

// reducer changes a copy of the problem in place. Nodes and arcs keep their numbers until the end.
type reducer struct {
	Reduced
	gone    []bool         // by arc
	implied map[int32]bool // by requirement
}

// Reduce contracts one-way runs, drops dead ends at their known cost, and applies the chain rule.
func Reduce(p covering.Problem) *Reduced {
	own := covering.Problem{Nodes: p.Nodes, Arcs: slices.Clone(p.Arcs)}
	for _, r := range p.Required {
		own.Required = append(own.Required, covering.Requirement{Nodes: slices.Clone(r.Nodes), Arcs: slices.Clone(r.Arcs), Once: r.Once})
	}
	r := &reducer{Reduced{Graph: New(own), whole: p, parts: make([][]int32, len(p.Arcs))}, make([]bool, len(p.Arcs)), map[int32]bool{}}
	for a := range r.parts {
		r.parts[a] = []int32{int32(a)}
	}
	for v := range int32(p.Nodes) {
		for at := v; at >= 0; {
			at = r.bypass(at)
		}
	}
	for v := range int32(p.Nodes) {
		r.shortenChain(v)
	}
	return r.compact()
}

// bypass joins the only arc into a node to the only arc out of it. It returns a node that has lost an arc, or -1.
func (r *reducer) bypass(v int32) int32 {
	if len(r.In[v]) != 1 || len(r.Out[v]) != 1 || len(r.MetAt[v]) == len(r.Required)-len(r.implied) {
		return -1
	}
	a, b := r.In[v][0], r.Out[v][0]
	u, w := r.Arcs[a].Tail, r.Arcs[b].Head
	if a == b || r.Once[u] || r.Once[v] || r.Once[w] {
		return -1
	}
	r.Steps = append(r.Steps, prooffile.Reduction{Bypass: []int32{v}})
	for _, i := range slices.Concat(r.MetAt[v], r.MetBy[b]) {
		q := r.Required[i]
		r.require(i, without(q.Nodes, v), append(without(without(q.Arcs, a), b), a))
	}
	cost, parts := min(r.Arcs[a].Cost+r.Arcs[b].Cost, graph.NoCost), append(r.parts[a], r.parts[b]...)
	r.remove(a)
	r.remove(b)
	r.put(a, covering.Arc{Tail: u, Head: w, Cost: cost}, parts)
	if u != w || !slices.ContainsFunc(r.MetBy[a], func(i int32) bool { return len(r.Required[i].Nodes)+len(r.Required[i].Arcs) == 1 }) {
		return -1
	}
	r.settle(a)
	return u
}

// settle pays for a loop that every walk takes, and asks only for its node.
func (r *reducer) settle(loop int32) {
	r.Steps = append(r.Steps, prooffile.Reduction{Loop: []int32{loop}})
	r.Offset, r.settled = min(r.Offset+r.Arcs[loop].Cost, graph.NoCost), append(r.settled, r.parts[loop]...)
	r.requireInstead(slices.Clone(r.MetBy[loop]), []int32{r.Arcs[loop].Tail}, nil)
	r.remove(loop)
}

func without(list []int32, item int32) []int32 {
	return slices.DeleteFunc(slices.Clone(list), func(other int32) bool { return other == item })
}

func drop(list *[]int32, item int32) {
	at := slices.Index(*list, item)
	*list = slices.Delete(*list, at, at+1)
}

// require replaces a requirement.
func (r *reducer) require(i int32, nodes, arcs []int32) {
	for _, v := range r.Required[i].Nodes {
		drop(&r.MetAt[v], i)
	}
	for _, a := range r.Required[i].Arcs {
		drop(&r.MetBy[a], i)
	}
	r.Required[i] = covering.Requirement{Nodes: nodes, Arcs: arcs}
	for _, v := range nodes {
		r.MetAt[v] = append(r.MetAt[v], i)
	}
	for _, a := range arcs {
		r.MetBy[a] = append(r.MetBy[a], i)
	}
}

// requireInstead replaces some requirements by one, which takes the lowest of their numbers.
func (r *reducer) requireInstead(old, nodes, arcs []int32) {
	slices.Sort(old)
	r.require(old[0], nodes, arcs)
	for _, i := range old[1:] {
		r.require(i, nil, nil)
		r.implied[i] = true
	}
}

func (r *reducer) remove(a int32) {
	drop(&r.Out[r.Arcs[a].Tail], a)
	drop(&r.In[r.Arcs[a].Head], a)
	r.gone[a] = true
}

func (r *reducer) put(a int32, arc covering.Arc, parts []int32) {
	r.Arcs[a], r.parts[a], r.gone[a] = arc, parts, false
	r.Out[arc.Tail], r.In[arc.Head] = append(r.Out[arc.Tail], a), append(r.In[arc.Head], a)
}

// compact numbers afresh what is left.
func (r *reducer) compact() *Reduced {
	out := r.Reduced
	out.parts = nil
	var p covering.Problem
	nodeFor, arcFor := make([]int32, r.Nodes), make([]int32, len(r.Arcs))
	for v := range int32(r.Nodes) {
		if len(r.Out[v])+len(r.In[v])+len(r.MetAt[v]) > 0 {
			nodeFor[v], out.WholeNode = int32(len(out.WholeNode)), append(out.WholeNode, v)
		}
	}
	p.Nodes = len(out.WholeNode)
	if r.whole.Junction != nil {
		first := make([]int32, r.Nodes)
		for v, whole := range slices.Backward(out.WholeNode) {
			first[r.whole.Junction[whole]] = int32(v)
		}
		p.Junction = Renumbered(Renumbered(out.WholeNode, r.whole.Junction), first)
	}
	for i, a := range r.Arcs {
		if !r.gone[i] {
			arcFor[i], out.WholeArc, out.parts = int32(len(p.Arcs)), append(out.WholeArc, int32(i)), append(out.parts, r.parts[i])
			p.Arcs = append(p.Arcs, covering.Arc{Tail: nodeFor[a.Tail], Head: nodeFor[a.Head], Cost: a.Cost})
		}
	}
	for i, q := range r.Required {
		if r.implied[int32(i)] {
			continue
		}
		out.WholeRequirement = append(out.WholeRequirement, int32(i))
		q.Nodes, q.Arcs = Renumbered(q.Nodes, nodeFor), Renumbered(q.Arcs, arcFor)
		slices.Sort(q.Nodes)
		slices.Sort(q.Arcs)
		p.Required = append(p.Required, q)
	}
	out.Graph = New(p)
	out.Streets = slices.ContainsFunc(r.whole.Required, func(q covering.Requirement) bool { return len(q.Arcs) > 0 })
	out.Reverse = out.opposites()
	return &out
}

// Renumbered returns a list with each item replaced by its entry in a table.
func Renumbered(list, table []int32) []int32 {
	out := make([]int32, len(list))
	for i, item := range list {
		out[i] = table[item]
	}
	return out
}

// Expand returns the arcs, in order, of the walk in the whole problem that a walk here stands for.
func (r *Reduced) Expand(passes Passes) []int32 {
	whole := make(Passes, len(r.whole.Arcs))
	for _, a := range r.settled {
		whole[a]++
	}
	for a, count := range passes {
		for _, part := range r.parts[a] {
			whole[part] += count
		}
	}
	return New(r.whole).Trails(whole, false, nil)
}
