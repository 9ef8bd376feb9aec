package graph

// AppendStep appends the points that a step passes, both ends included. It
// appends nothing when either end of the edge has no position.
func (g *Graph) AppendStep(line []Point, s Step) []Point {
	if s.From <= 0 && s.To >= 1 {
		return g.AppendLine(line, s.Dart)
	}
	whole := g.AppendLine(nil, s.Dart)
	if len(whole) == 0 {
		return line
	}
	first, afterFirst := g.Space.along(whole, s.From)
	last, afterLast := g.Space.along(whole, s.To)
	line = append(line, first)
	line = append(line, whole[afterFirst:max(afterFirst, afterLast)]...)
	return append(line, last)
}

// StopPoint returns where on the graph a stop lies, if that has a position.
func (g *Graph) StopPoint(s Stop) (Point, bool) {
	if s.Node != NoNode {
		return g.Point(s.Node)
	}
	whole := g.AppendLine(nil, s.Edge.Dart())
	if len(whole) == 0 {
		return Point{}, false
	}
	p, _ := g.Space.along(whole, s.Fraction)
	return p, true
}

// along returns the point at a fraction of a line's length, and the index of the end of its segment.
func (s Space) along(line []Point, fraction float64) (Point, int) {
	left := fraction * s.Length(line)
	for i := 1; i < len(line) && fraction < 1; i++ {
		a, b := line[i-1], line[i]
		length := s.Distance(a, b)
		if left < length {
			share := left / length
			return Point{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)}, i
		}
		left -= length
	}
	return line[len(line)-1], len(line) - 1
}
