package scenes

import (
	"context"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// springs lays out a plane graph without loops or bridges by Tutte's method.
// Besides each vertex it places the middle of each edge, each corner and the
// centre of each face, so that edges and nooses can be drawn through those.
type springs struct {
	r     *embed.Rotation
	faces embed.Faces
	outer int32

	at     []graph.Point
	pulls  [][]pull
	pinned []bool
}

type pull struct {
	toward   int
	strength float64
}

func (s *springs) vertex(v graph.Node) int { return int(v) }
func (s *springs) middle(e graph.Edge) int { return s.r.NumNodes() + int(e) }
func (s *springs) corner(d graph.Dart) int { return s.r.NumNodes() + s.r.NumEdges() + int(d) }
func (s *springs) centre(face int32) int   { return s.r.NumNodes() + 3*s.r.NumEdges() + int(face) }

const (
	springRounds = 25
	springSweeps = 150
)

// newSprings pins the face of start on a circle round the origin.
func newSprings(ctx context.Context, r *embed.Rotation, start graph.Dart, radius float64) *springs {
	s := &springs{r: r, faces: r.Faces()}
	n := s.centre(int32(len(s.faces.Start)))
	s.outer, s.at, s.pulls, s.pinned = s.faces.Of[start], make([]graph.Point, n), make([][]pull, n), make([]bool, n)
	for d := range graph.Dart(2 * r.NumEdges()) {
		v, middle, corner, centre := s.vertex(r.Tail(d)), s.middle(d.Edge()), s.corner(d), s.centre(s.faces.Of[d])
		for _, pair := range [][2]int{{v, middle}, {v, corner}, {corner, middle}, {corner, s.middle(r.Next(d).Edge())}, {centre, corner}, {centre, middle}} {
			s.pulls[pair[0]], s.pulls[pair[1]] = append(s.pulls[pair[0]], pull{pair[1], 1}), append(s.pulls[pair[1]], pull{pair[0], 1})
		}
	}
	rim := slices.Collect(r.Boundary(start))
	for i, d := range rim {
		for half, node := range []int{s.corner(d), s.middle(d.Edge())} {
			sin, cos := math.Sincos(math.Pi * float64(2*i+half) / float64(len(rim)))
			s.at[node], s.pinned[node] = graph.Point{X: radius * sin, Y: radius * cos}, true
		}
	}
	for round := 0; round < springRounds && ctx.Err() == nil; round++ {
		s.stiffen(round > 0)
		for range springSweeps {
			s.relax()
		}
	}
	return s
}

// stiffen makes long springs pull harder, which spreads out crowded parts. Any positive strengths keep the drawing plane.
func (s *springs) stiffen(settled bool) {
	for node := 0; settled && node < len(s.pulls); node++ {
		for i, p := range s.pulls[node] {
			length := graph.Plane.Distance(s.at[node], s.at[p.toward]) + 1
			s.pulls[node][i].strength = math.Pow(p.strength*length, 0.85)
		}
	}
}

func (s *springs) relax() {
	const overshoot = 1.7
	for node, pulls := range s.pulls {
		if s.pinned[node] {
			continue
		}
		var x, y, total float64
		for _, p := range pulls {
			x, y, total = x+p.strength*s.at[p.toward].X, y+p.strength*s.at[p.toward].Y, total+p.strength
		}
		s.at[node].X += overshoot * (x/total - s.at[node].X)
		s.at[node].Y += overshoot * (y/total - s.at[node].Y)
	}
}

func (s *springs) edge(e graph.Edge) []graph.Point {
	return []graph.Point{s.at[s.r.Tail(e.Dart())], s.at[s.middle(e)], s.at[s.r.Head(e.Dart())]}
}

// curve returns a noose as a closed line. It passes the outer face on an arc outside the rim.
func (s *springs) curve(noose []graph.Dart) []graph.Point {
	var line []graph.Point
	for i := 0; i < len(noose); i += 2 {
		in, out, next := noose[i], noose[i+1], s.at[s.corner(noose[(i+2)%len(noose)])]
		from := s.at[s.corner(out)]
		line = append(line, s.at[s.corner(in)], s.at[s.r.Tail(in)], from)
		if face := s.faces.Of[out]; face != s.outer {
			line = append(line, s.at[s.centre(face)])
			continue
		}
		const steps, outside = 40, 1.04
		start, radius := math.Atan2(from.Y, from.X), outside*math.Hypot(from.X, from.Y)
		turn := math.Remainder(math.Atan2(next.Y, next.X)-start, 2*math.Pi)
		for step := range steps + 1 {
			sin, cos := math.Sincos(start + turn*float64(step)/steps)
			line = append(line, graph.Point{X: radius * cos, Y: radius * sin})
		}
	}
	return append(line, line[0])
}
