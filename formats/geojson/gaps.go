package geojson

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// suspectGap is how near, in metres or plane units, a loose end must come to a line to be reported.
const suspectGap = 1

// lineEnd is the first or last vertex of a part of a road.
type lineEnd struct {
	at   graph.Point
	road *feature
	part *[]vertex
	last bool
	// loose means that no other vertex lies there.
	loose bool
}

// contact is the point of another line that is nearest to a loose end.
type contact struct {
	part     *[]vertex
	segment  int
	share    float64
	at       vertex
	distance float64
}

// mendGaps closes the gaps that it is asked to, and reports those that remain.
func (n *network) mendGaps() {
	if reach := n.opts.CloseGaps; reach > 0 {
		n.joinEnds(reach)
		n.joinEndsToLines(reach)
	}
	ends := n.looseEnds()
	var suspects []lineEnd
	for i, c := range n.contacts(ends, suspectGap) {
		// A stub shorter than the gap is near the line that it already joins.
		if c.part != nil && measure(n.graph.Space, *ends[i].part) > 2*suspectGap {
			suspects = append(suspects, ends[i])
		}
	}
	slices.SortStableFunc(suspects, func(a, b lineEnd) int { return cmp.Compare(a.road.number, b.road.number) })
	what := fmt.Sprintf("lines that end within %d m of another are not joined to it (LayerOptions.CloseGaps joins them)", suspectGap)
	for _, end := range suspects {
		n.ignored.Add(what, end.road.String())
	}
}

// ends returns the ends of all lines.
func (n *network) ends() []lineEnd {
	var ends []lineEnd
	uses := map[graph.Point]int{}
	for _, f := range n.roads {
		for i, part := range f.parts {
			first, last := part[0].Point, part[len(part)-1].Point
			ends = append(ends, lineEnd{at: first, road: f, part: &f.parts[i]}, lineEnd{at: last, road: f, part: &f.parts[i], last: true})
			uses[first], uses[last] = 0, 0
		}
	}
	eachVertex(n.roads, func(at graph.Point, _ string, _ bool) {
		if count, isEnd := uses[at]; isEnd {
			uses[at] = count + 1
		}
	})
	for i := range ends {
		ends[i].loose = uses[ends[i].at] == 1
	}
	return ends
}

func (n *network) looseEnds() endTree {
	return newEndTree(slices.DeleteFunc(n.ends(), func(end lineEnd) bool { return !end.loose }))
}

// joinEnds draws each loose end on to the ends near it, which meet at a junction if one is among them.
func (n *network) joinEnds(reach float64) {
	ends := newEndTree(n.ends())
	groups := disjoint.New(len(ends))
	for i, end := range ends {
		if !end.loose {
			continue
		}
		ends.within(n.around(end.at, end.at, reach), func(k int) {
			if n.graph.Space.Distance(end.at, ends[k].at) <= reach {
				groups.Union(int32(i), int32(k))
			}
		})
	}
	meetings := map[int32]lineEnd{}
	for i, end := range ends {
		if best, seen := meetings[groups.Find(int32(i))]; !seen || best.loose && !end.loose {
			meetings[groups.Find(int32(i))] = end
		}
	}
	for i, end := range ends {
		end.extend(meetings[groups.Find(int32(i))].at)
	}
}

// joinEndsToLines draws each loose end on to the nearest line, which gets a vertex there.
func (n *network) joinEndsToLines(reach float64) {
	ends := n.looseEnds()
	contacts := n.contacts(ends, reach)
	// From the back, so that no insertion moves the place of another.
	backwards := slices.SortedFunc(slices.Values(contacts), func(a, b contact) int {
		return cmp.Or(cmp.Compare(b.segment, a.segment), cmp.Compare(b.share, a.share))
	})
	for _, c := range backwards {
		if c.part != nil && (*c.part)[c.segment].Point != c.at.Point && (*c.part)[c.segment+1].Point != c.at.Point {
			*c.part = slices.Insert(*c.part, c.segment+1, c.at)
		}
	}
	for i, c := range contacts {
		if c.part != nil {
			ends[i].extend(c.at.Point)
		}
	}
}

func (end lineEnd) extend(to graph.Point) {
	switch part := *end.part; {
	case to == end.at:
	case end.last:
		*end.part = append(part, vertex{to, part[len(part)-1].z})
	default:
		*end.part = slices.Insert(part, 0, vertex{to, part[0].z})
	}
}

// contacts finds, for each end, the nearest other line of its layer within reach.
func (n *network) contacts(ends endTree, reach float64) []contact {
	found := make([]contact, len(ends))
	for _, f := range n.roads {
		for p, part := range f.parts {
			for i := range len(part) - 1 {
				ends.within(n.around(part[i].Point, part[i+1].Point, reach), func(k int) {
					if ends[k].part == &f.parts[p] {
						return
					}
					c := n.nearest(ends[k].at, part[i], part[i+1])
					if c.distance <= reach && (found[k].part == nil || c.distance < found[k].distance) && levelOf(f) == levelOf(ends[k].road) {
						c.part, c.segment = &f.parts[p], i
						found[k] = c
					}
				})
			}
		}
	}
	return found
}

// scale returns how long one unit of x and of y is at a latitude.
func (n *network) scale(y float64) (east, north float64) {
	if n.graph.Space != graph.Geographic {
		return 1, 1
	}
	const radians = math.Pi / 180
	return graph.EarthRadius * radians * math.Cos(y*radians), graph.EarthRadius * radians
}

// around returns a box that holds all within reach of a segment.
func (n *network) around(a, b graph.Point, reach float64) box {
	east, north := n.scale(max(math.Abs(a.Y), math.Abs(b.Y)))
	dx, dy := reach/east, reach/north
	return box{{min(a.X, b.X) - dx, max(a.X, b.X) + dx}, {min(a.Y, b.Y) - dy, max(a.Y, b.Y) + dy}}
}

// nearest returns the point of a segment that is nearest to p.
func (n *network) nearest(p graph.Point, a, b vertex) contact {
	east, north := n.scale(p.Y)
	dx, dy := (b.X-a.X)*east, (b.Y-a.Y)*north
	c := contact{share: ((p.X-a.X)*east*dx + (p.Y-a.Y)*north*dy) / (dx*dx + dy*dy)}
	switch {
	case c.share >= 1:
		c.share, c.at = 1, b
	case c.share > 0:
		c.at = vertex{graph.Point{X: a.X + c.share*(b.X-a.X), Y: a.Y + c.share*(b.Y-a.Y)}, a.z + c.share*(b.z-a.z)}
	default:
		c.share, c.at = 0, a
	}
	c.distance = n.graph.Space.Distance(p, c.at.Point)
	return c
}
