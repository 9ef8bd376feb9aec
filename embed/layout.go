package embed

import (
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// Draw places the n nodes of a planar rotation on a grid of 2n by n whole
// numbers, so that straight edges do not cross and keep their order. Parallel
// edges then lie on each other, and loops have no length.
func Draw(r *Rotation) ([]graph.Point, error) {
	if r.Genus() != 0 {
		return nil, errors.New("the rotation is not planar")
	}
	if r.NumNodes() < 3 {
		return []graph.Point{{}, {X: 1}}[:r.NumNodes()], nil
	}
	t := triangulation(r)
	base := r.longestFaceIn(t)
	return shift(t.Tail(base), t.Head(base), canonicalOrder(t, base)), nil
}

// longestFaceIn returns a dart of t that has r's longest face on its right, to be drawn outermost.
func (r *Rotation) longestFaceIn(t *Rotation) graph.Dart {
	faces := r.Faces()
	length := make([]int, len(faces.Start))
	best := graph.NoDart
	for d, f := range faces.Of {
		length[f]++
		if d := graph.Dart(d); r.Tail(d) != r.Head(d) && (best == graph.NoDart || length[f] > length[faces.Of[best]]) {
			best = d
		}
	}
	if best != graph.NoDart {
		for d := range t.Around(r.Head(best)) {
			if t.Head(d) == r.Tail(best) {
				return d
			}
		}
	}
	return 0
}

// covering adds node above the contour, joined to left, right and all between them.
type covering struct{ node, left, right graph.Node }

// canonicalOrder peels a triangulation from the top down to base, and returns the steps that rebuild it.
func canonicalOrder(t *Rotation, base graph.Dart) []covering {
	n := t.NumNodes()
	first, second, top := t.Tail(base), t.Head(base), t.Head(t.FaceNext(base.Rev()))
	left, right := make([]graph.Node, n), make([]graph.Node, n)
	onContour, chords := make([]bool, n), make([]int32, n)
	left[top], right[top], left[second], right[first] = first, second, top, top
	onContour[first], onContour[second], onContour[top] = true, true, true

	var steps []covering
	for ready := []graph.Node{top}; len(ready) > 0; ready = ready[1:] {
		v := ready[0]
		if !onContour[v] || chords[v] > 0 || v == first || v == second {
			continue
		}
		onContour[v] = false
		l, r := left[v], right[v]
		steps = append(steps, covering{v, l, r})
		d := t.First(v)
		for t.Head(d) != l {
			d = t.Next(d)
		}
		for u := l; u != r; u = right[u] {
			d = t.Next(d)
			right[u], left[t.Head(d)] = t.Head(d), u
		}
		if right[l] == r {
			chords[l]--
			chords[r]--
			ready = append(ready, l, r)
		}
		for u := right[l]; u != r; u = right[u] {
			onContour[u], ready = true, append(ready, u)
			for d := range t.Around(u) {
				if w := t.Head(d); onContour[w] && w != left[u] && w != right[u] {
					chords[u]++
					chords[w]++
				}
			}
		}
	}
	slices.Reverse(steps)
	return steps
}

// shift keeps each x as an offset from the node's parent in a tree, so that making room costs nothing.
func shift(first, second graph.Node, steps []covering) []graph.Point {
	n := len(steps) + 2
	dx, y := make([]int, n), make([]int, n)
	below, beside := filled(n, graph.NoNode), filled(n, graph.NoNode)
	beside[first] = second
	for _, s := range steps {
		dx[beside[s.left]]++
		dx[s.right]++
		width, last := dx[s.right], s.left
		for beside[last] != s.right {
			last = beside[last]
			width += dx[last]
		}
		dx[s.node], y[s.node] = (width+y[s.right]-y[s.left])/2, (width+y[s.right]+y[s.left])/2
		dx[s.right] = width - dx[s.node]
		if last != s.left {
			below[s.node], beside[last] = beside[s.left], graph.NoNode
			dx[below[s.node]] -= dx[s.node]
		}
		beside[s.left], beside[s.node] = s.node, s.right
	}
	points := make([]graph.Point, n)
	for queue := []graph.Node{first}; len(queue) > 0; queue = queue[1:] {
		for _, child := range [2]graph.Node{below[queue[0]], beside[queue[0]]} {
			if child != graph.NoNode {
				points[child] = graph.Point{X: points[queue[0]].X + float64(dx[child]), Y: float64(y[child])}
				queue = append(queue, child)
			}
		}
	}
	return points
}
