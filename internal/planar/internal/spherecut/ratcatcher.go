package spherecut

import "math"

// link is an edge of the medial graph, seen with its dual edge.
type link struct{ ends, faces [2]int32 }

// game is the ratcatching game of Seymour and Thomas on a connected plane graph
// with edges of weight one. The catcher moves between faces across edges; the rat
// sits on a vertex and runs along edges that are quiet. The catcher wins exactly
// when the graph has a carving of the given width. The buffers serve many games.
type game struct {
	links           []link
	vertices, faces int
	width           int

	around   [][]int32 // by face: 2 × link + the side that the face is on
	distance []uint8   // between faces, in the dual

	// While the catcher crosses a link, the quiet links split the vertices into
	// parts. All three tables have a row for each link and a column for each vertex.
	part   []int32    // the part's lowest vertex
	member []int32    // the next vertex of the part, or -1
	safe   [][2]int32 // at a part's lowest vertex: how many of its vertices are not lost, for the face on each side

	lost  []bool // by face and vertex: a rat here is caught by a catcher there
	left  []int  // by face
	queue [][2]int32
}

func (g *game) catcherWins(links []link, vertices, faces, width int) bool {
	g.links, g.vertices, g.faces, g.width = links, vertices, faces, width
	g.around = make([][]int32, faces)
	for i, l := range links {
		for side, face := range l.faces {
			g.around[face] = append(g.around[face], int32(2*i+side))
		}
	}
	g.measure()
	g.part, g.member = resized(g.part, len(links)*vertices), resized(g.member, len(links)*vertices)
	g.safe, g.lost, g.left = resized(g.safe, len(links)*vertices), resized(g.lost, faces*vertices), resized(g.left, faces)
	for i := range links {
		g.split(i)
	}
	g.queue = g.queue[:0]
	for face := range g.left {
		g.left[face] = vertices
	}
	for _, l := range links {
		for i := range 4 {
			g.lose(l.faces[i/2], l.ends[i%2])
		}
	}
	return g.propagate()
}

func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}

func (g *game) measure() {
	g.distance = resized(g.distance, g.faces*g.faces)
	var queue []int32
	for from := range g.faces {
		row := g.distance[from*g.faces:][:g.faces]
		for face := range row {
			row[face] = math.MaxUint8
		}
		row[from], queue = 0, append(queue[:0], int32(from))
		for i := 0; i < len(queue) && int(row[queue[i]]) < g.width; i++ {
			for _, side := range g.around[queue[i]] {
				if next := g.links[side/2].faces[side&1^1]; row[next] == math.MaxUint8 {
					row[next], queue = row[queue[i]]+1, append(queue, next)
				}
			}
		}
	}
}

// split finds the parts for link i. Another link is noisy if a closed walk in the dual, no longer than the width, crosses both.
func (g *game) split(i int) {
	row := i * g.vertices
	part, member, safe := g.part[row:][:g.vertices], g.member[row:][:g.vertices], g.safe[row:][:g.vertices]
	for v := range part {
		part[v], member[v] = int32(v), -1
	}
	find := func(v int32) int32 {
		for ; part[v] != v; v = part[v] {
			part[v] = part[part[v]]
		}
		return v
	}
	a, b := g.distance[int(g.links[i].faces[0])*g.faces:], g.distance[int(g.links[i].faces[1])*g.faces:]
	for _, l := range g.links {
		if min(int(a[l.faces[0]])+int(b[l.faces[1]]), int(a[l.faces[1]])+int(b[l.faces[0]]))+2 > g.width {
			u, v := find(l.ends[0]), find(l.ends[1])
			part[max(u, v)] = min(u, v)
		}
	}
	for v := range int32(g.vertices) {
		lowest := part[part[v]]
		part[v] = lowest
		if lowest != v {
			member[v], member[lowest] = member[lowest], v
		}
		safe[lowest][0]++
		safe[lowest][1]++
	}
}

func (g *game) lose(face, v int32) {
	if at := int(face)*g.vertices + int(v); !g.lost[at] {
		g.lost[at], g.queue = true, append(g.queue, [2]int32{face, v})
		g.left[face]--
	}
}

// propagate applies one rule: once a whole part is lost for the face on one side of a link, it is lost for the other.
func (g *game) propagate() bool {
	for len(g.queue) > 0 {
		face, v := g.queue[len(g.queue)-1][0], int(g.queue[len(g.queue)-1][1])
		g.queue = g.queue[:len(g.queue)-1]
		if g.left[face] == 0 {
			return true
		}
		for _, side := range g.around[face] {
			row := int(side/2) * g.vertices
			lowest := g.part[row+v]
			safe := &g.safe[row+int(lowest)][side&1]
			*safe--
			if *safe > 0 {
				continue
			}
			for u := lowest; u >= 0; u = g.member[row+int(u)] {
				g.lose(g.links[side/2].faces[side&1^1], u)
			}
		}
	}
	return false
}
