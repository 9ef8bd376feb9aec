package route

import "slices"

// components are a digraph's strong components. No arc leads to a higher number.
type components struct {
	of      []int32 // by vertex
	count   int
	ordered []vertex // by rising component
}

// findComponents is Tarjan's algorithm (1972), without recursion.
func findComponents(d *digraph) *components {
	type frame struct {
		v          vertex
		next, rank int32
	}
	c := &components{of: slices.Repeat([]int32{-1}, d.size()), ordered: make([]vertex, 0, d.size())}
	low := make([]int32, d.size()) // 0 until visited
	var open []vertex
	var calls []frame
	enter := func(v vertex) {
		open = append(open, v)
		low[v] = int32(len(open))
		calls = append(calls, frame{v, d.first[v], low[v]})
	}
	for root := range vertex(d.size()) {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			call := &calls[len(calls)-1]
			if call.next == d.first[call.v+1] {
				if low[call.v] == call.rank {
					c.add(open[call.rank-1:])
					open = open[:call.rank-1]
				}
				calls = calls[:len(calls)-1]
			} else if w := d.arcs[call.next].head; low[w] == 0 {
				enter(w) // the same arc is looked at again on return
			} else {
				if c.of[w] < 0 {
					low[call.v] = min(low[call.v], low[w])
				}
				call.next++
			}
		}
	}
	return c
}

func (c *components) add(members []vertex) {
	for _, v := range members {
		c.of[v] = int32(c.count)
	}
	c.ordered = append(c.ordered, members...)
	c.count++
}

// downstream marks the components that can be reached from the given ones, those included.
func (c *components) downstream(d *digraph, from ...int32) []bool {
	marked := c.mark(from)
	for _, v := range slices.Backward(c.ordered) {
		if marked[c.of[v]] {
			for _, a := range d.out(v) {
				marked[c.of[a.head]] = true
			}
		}
	}
	return marked
}

// upstream marks the components that lead to the given ones, those included.
func (c *components) upstream(d *digraph, to ...int32) []bool {
	marked := c.mark(to)
	for _, v := range c.ordered {
		for _, a := range d.out(v) {
			if marked[c.of[a.head]] {
				marked[c.of[v]] = true
			}
		}
	}
	return marked
}

func (c *components) mark(some []int32) []bool {
	marked := make([]bool, c.count)
	for _, component := range some {
		marked[component] = true
	}
	return marked
}
