package springs

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// mostEdges is the size up to which springs settle in a second or so.
const mostEdges = 2000

// LongestFace returns a dart of the face that is best drawn outermost.
func LongestFace(r *embed.Rotation) graph.Dart {
	faces := r.Faces()
	length := make([]int, len(faces.Start))
	for _, face := range faces.Of {
		length[face]++
	}
	return faces.Start[slices.Index(length, slices.Max(length))]
}

// Straight places the nodes of a planar rotation so that straight edges do not
// cross. Springs are easier on the eye than embed.Draw, which takes over where they fail.
func Straight(r *embed.Rotation) ([]graph.Point, error) {
	connected := r.NumNodes()-r.NumEdges()+r.Regions() == 2
	if connected && r.NumNodes() > 2 && r.NumEdges() <= mostEdges {
		if at := settleStraight(r); isPlane(r, at) {
			return at, nil
		}
	}
	return embed.Draw(r)
}

// settleStraight fills each face with a ring of helper points, one beside each dart, round one in the centre.
func settleStraight(r *embed.Rotation) []graph.Point {
	faces, n := r.Faces(), r.NumNodes()
	beside := func(d graph.Dart) int { return n + int(d) }
	net := New(n + len(faces.Of) + len(faces.Start))
	for d := range graph.Dart(len(faces.Of)) {
		net.Join(int(r.Tail(d)), int(r.Head(d)))
		for _, other := range []int{int(r.Tail(d)), int(r.Head(d)), beside(r.FaceNext(d)), n + len(faces.Of) + int(faces.Of[d])} {
			net.Join(beside(d), other)
		}
	}
	var rim []int
	for d := range r.Boundary(LongestFace(r)) {
		rim = append(rim, beside(d))
	}
	const radius = 500
	return net.Settle(rim, radius)[:n]
}

func isPlane(r *embed.Rotation, at []graph.Point) bool {
	g := &graph.Graph{}
	for i, p := range at {
		v, _ := g.AddNode(strconv.Itoa(i))
		g.SetPoint(v, p)
	}
	for e := range graph.Edge(r.NumEdges()) {
		g.AddEdge(r.Tail(e.Dart()), r.Head(e.Dart()), graph.Both)
	}
	crossings, err := embed.Crossings(g)
	if err != nil {
		return false
	}
	for range crossings {
		return false
	}
	return true
}
