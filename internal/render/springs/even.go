package springs

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

const (
	// evenPairs is how many pairs of a node and an edge all steps together may look at, which takes about a second.
	evenPairs = 100_000_000
	// Fewer steps than fewestSteps would not get far.
	fewestSteps, mostSteps = 40, 500
	// elbowRoom is the distance, in edges, within which a node and an edge push each other away.
	elbowRoom = 0.6
	// Sizes in points: of an edge, and the least between a node and an edge unless that makes edges longer than longestEdge.
	usualEdge, leastRoom, longestEdge = 100, 36, 400
)

// even draws a connected rotation in so many steps, at whole numbers from 0 up.
func even(r *embed.Rotation, steps int) ([]graph.Point, error) {
	if steps >= fewestSteps && r.NumNodes() > 1 {
		at, err := Straight(r)
		if err != nil {
			return nil, err
		}
		l := newEvening(r, at)
		l.measureHops()
		for step := range steps {
			l.step(float64(step) / float64(steps))
		}
		l.turnUpright()
		scale := min(max(usualEdge, leastRoom/slices.Min(l.room)), longestEdge)
		at = l.whole(scale)
		if isPlane(r, at) && areApart(at) {
			return at, nil
		}
	}
	at, err := embed.Draw(r)
	for v, p := range at {
		at[v] = graph.Point{X: p.X * leastRoom, Y: p.Y * leastRoom}
	}
	return at, err
}

func areApart(at []graph.Point) bool {
	taken := map[graph.Point]bool{}
	for _, p := range at {
		taken[p] = true
	}
	return len(taken) == len(at)
}

// evening moves nodes towards distances that match their hops (Gansner, Koren and North, 2004). No
// node moves by half its way to an edge in one step, so none ever crosses one (Bertault, 1999).
type evening struct {
	at    []complex128
	edges [][2]graph.Node
	hops  [][]float64
	// room is how near each node, or an edge of it, has come to another edge or node.
	room []float64
}

// newEvening scales a drawing so that its mean edge has length 1.
func newEvening(r *embed.Rotation, at []graph.Point) *evening {
	l := &evening{room: slices.Repeat([]float64{1}, len(at))}
	var total float64
	for e := range graph.Edge(r.NumEdges()) {
		if u, v := r.Tail(e.Dart()), r.Head(e.Dart()); u != v {
			l.edges, total = append(l.edges, [2]graph.Node{u, v}), total+graph.Plane.Distance(at[u], at[v])
		}
	}
	scale := float64(len(l.edges)) / total
	for _, p := range at {
		l.at = append(l.at, complex(p.X*scale, p.Y*scale))
	}
	return l
}

func (l *evening) measureHops() {
	neighbours := make([][]graph.Node, len(l.at))
	for _, e := range l.edges {
		neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
	}
	for source := range graph.Node(len(l.at)) {
		hops := make([]float64, len(l.at))
		for queue := []graph.Node{source}; len(queue) > 0; queue = queue[1:] {
			for _, v := range neighbours[queue[0]] {
				if hops[v] == 0 && v != source {
					hops[v], queue = hops[queue[0]]+1, append(queue, v)
				}
			}
		}
		l.hops = append(l.hops, hops)
	}
}

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// step takes the share of all steps that are done, and moves less as that grows.
func (l *evening) step(done float64) {
	moves := make([]complex128, len(l.at))
	for v := range l.at {
		moves[v], l.room[v] = l.pull(v), 1
	}
	for _, e := range l.edges {
		from, along := l.at[e[0]], l.at[e[1]]-l.at[e[0]]
		perLength := 1 / dot(along, along)
		for v, p := range l.at {
			share := min(max(dot(p-from, along)*perLength, 0), 1)
			away := p - from - scaled(along, share)
			if dot(away, away) >= 1 || graph.Node(v) == e[0] || graph.Node(v) == e[1] {
				continue
			}
			distance := math.Sqrt(dot(away, away))
			push := scaled(away, max(0, elbowRoom-distance)/distance*elbowRoom/(distance+elbowRoom/4))
			moves[v], moves[e[0]], moves[e[1]] = moves[v]+push, moves[e[0]]-scaled(push, 1-share), moves[e[1]]-scaled(push, share)
			l.room[v], l.room[e[0]], l.room[e[1]] = min(l.room[v], distance), min(l.room[e[0]], distance), min(l.room[e[1]], distance)
		}
	}
	for v, move := range moves {
		move = scaled(move, 0.8*(1-done))
		l.at[v] += scaled(move, min(1, l.room[v]/3/cmplx.Abs(move)))
	}
}

// pull is the weighted mean of the moves that would put a node right with each other.
func (l *evening) pull(v int) (move complex128) {
	var total float64
	for u, hops := range l.hops[v] {
		if away := l.at[v] - l.at[u]; u != v {
			move, total = move+scaled(away, (hops/math.Sqrt(dot(away, away))-1)/(hops*hops)), total+1/(hops*hops)
		}
	}
	return scaled(move, 1/total)
}

// turnUpright brings the edges as near to the axes as they go, and then the longer side of the drawing across.
func (l *evening) turnUpright() {
	var fourfold complex128
	for _, e := range l.edges {
		fourfold += cmplx.Rect(1, 4*cmplx.Phase(l.at[e[1]]-l.at[e[0]]))
	}
	turn := func(by complex128) {
		for v := range l.at {
			l.at[v] *= by
		}
	}
	turn(cmplx.Rect(1, -cmplx.Phase(fourfold)/4))
	if low, high := l.box(); imag(high-low) > real(high-low) {
		turn(1i)
	}
}

func (l *evening) box() (low, high complex128) {
	low, high = l.at[0], l.at[0]
	for _, p := range l.at {
		low, high = complex(min(real(low), real(p)), min(imag(low), imag(p))), complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}

func (l *evening) whole(scale float64) (at []graph.Point) {
	low, _ := l.box()
	for _, p := range l.at {
		at = append(at, graph.Point{X: math.Round(real(p-low) * scale), Y: math.Round(imag(p-low) * scale)})
	}
	return at
}
