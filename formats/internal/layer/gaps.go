package layer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/spatial"
)

// suspectGap is how near, in metres or plane units, an end must come to another line to be reported.
const suspectGap = 1

// lineEnd is the first or last vertex of a part of a road.
type lineEnd struct {
	road *road
	part int
	last bool
}

// tip is the ends of lines at one position.
type tip struct {
	at   graph.Point
	ends []lineEnd
	// loose means that no other vertex lies there.
	loose bool
	// knot is the same for tips that only short lines part, and that so have no gap between them.
	knot int32
}

// contact is the point of another line that is nearest to a tip.
type contact struct {
	part     *[]vertex
	segment  int
	share    float64
	at       vertex
	distance float64
}

// mendGaps closes the gaps that it is asked to, and reports those that remain.
func (n *Network) mendGaps() {
	if reach := n.opts.Layer.CloseGaps; reach > 0 {
		for _, r := range n.roads {
			r.parts = slices.Clone(r.parts)
			for i, part := range r.parts {
				r.parts[i] = slices.Clone(part)
			}
		}
		n.joinTips(reach)
		n.joinTipsToLines(reach)
	}
	tips := n.tips(suspectGap)
	var suspects []*road
	n.eachGap(tips, suspectGap, func(i, k int32) {
		if !tips[i].loose && !tips[k].loose {
			suspects = append(suspects, tips[max(i, k)].ends[0].road)
		}
	})
	tips = slices.DeleteFunc(tips, func(t tip) bool { return !t.loose })
	for i, c := range n.contacts(tips, suspectGap) {
		// A stub shorter than the gap is near the line that it already joins.
		if end := tips[i].ends[0]; c.part != nil && n.lengthOf(end.road.parts[end.part]) > 2*suspectGap {
			suspects = append(suspects, end.road)
		}
	}
	slices.SortFunc(suspects, func(a, b *road) int { return cmp.Compare(a.index, b.index) })
	what := fmt.Sprintf("lines that end within %d m of another are not joined to it (LayerOptions.CloseGaps joins them)", suspectGap)
	for _, r := range suspects {
		n.ignored.Add(what, r.String())
	}
}

// level returns what levelAt does for the end's vertex.
func (end lineEnd) level() (string, bool) {
	if end.last {
		return end.road.levelAt(end.part, len(end.road.parts[end.part])-1)
	}
	return end.road.levelAt(end.part, 0)
}

// tips gathers the ends of all lines.
func (n *Network) tips(reach float64) (tips []tip) {
	index := make(map[graph.Point]int32, len(n.roads))
	var short [][2]int32
	for _, r := range n.roads {
		for p, part := range r.parts {
			var pair [2]int32
			for side, at := range [2]graph.Point{part[0].Point, part[len(part)-1].Point} {
				i, seen := index[at]
				if !seen {
					i, tips = int32(len(tips)), append(tips, tip{at: at, ends: make([]lineEnd, 0, 4)})
					index[at] = i
				}
				tips[i].ends, tips[i].loose, pair[side] = append(tips[i].ends, lineEnd{r, p, side == 1}), !seen, i
			}
			if n.graph.Space.Distance(tips[pair[0]].at, tips[pair[1]].at) <= reach && n.lengthOf(part) <= 2*reach {
				short = append(short, pair)
			}
		}
	}
	for _, r := range n.roads {
		for _, part := range r.parts {
			for _, v := range part[1 : len(part)-1] {
				if i, isTip := index[v.Point]; isTip {
					tips[i].loose = false
				}
			}
		}
	}
	knots := disjoint.New(len(tips))
	for _, pair := range short {
		knots.Union(pair[0], pair[1])
	}
	for i := range tips {
		tips[i].knot = knots.Find(int32(i))
	}
	return tips
}

func indexTips(tips []tip) *spatial.Tree {
	return spatial.New(len(tips), func(i int32) (geo.Box, bool) { return geo.Box{Low: tips[i].at, High: tips[i].at}, true })
}

// eachGap visits each pair of tips that lie within reach of each other and should meet.
func (n *Network) eachGap(tips []tip, reach float64, visit func(i, k int32)) {
	tree := indexTips(tips)
	for i := range int32(len(tips)) {
		tree.Within(n.around(tips[i].at, tips[i].at, reach), func(k int32) bool {
			if k > i && n.graph.Space.Distance(tips[i].at, tips[k].at) <= reach && n.shouldMeet(&tips[i], &tips[k]) {
				visit(i, k)
			}
			return true
		})
	}
}

// shouldMeet lets a loose end meet any other, unless the layer tells their levels. Two junctions must share a level.
func (n *Network) shouldMeet(a, b *tip) bool {
	loose := a.loose || b.loose
	if !loose && (a.knot == b.knot || n.earlier) {
		return false
	}
	for _, ours := range a.ends {
		level, told := ours.level()
		for _, theirs := range b.ends {
			if other, alsoTold := theirs.level(); other == level || loose && (!told || !alsoTold) {
				return true
			}
		}
	}
	return false
}

// joinTips draws the ends that lie near each other on to one point: a junction, if one is among them.
func (n *Network) joinTips(reach float64) {
	tips := n.tips(reach)
	if n.earlier {
		tips = inEarlierOrder(tips)
	}
	groups := disjoint.New(len(tips))
	n.eachGap(tips, reach, func(i, k int32) { groups.Union(i, k) })
	meetings := map[int32]tip{}
	for i, t := range tips {
		if best, seen := meetings[groups.Find(int32(i))]; !seen || best.loose && !t.loose {
			meetings[groups.Find(int32(i))] = t
		}
	}
	for i, t := range tips {
		t.extend(meetings[groups.Find(int32(i))].at)
	}
}

// joinTipsToLines draws each loose end, and each corner of two, on to the nearest line, which gets a vertex there.
func (n *Network) joinTipsToLines(reach float64) {
	tips := slices.DeleteFunc(n.tips(reach), func(t tip) bool { return !t.loose && (len(t.ends) != 2 || n.earlier) })
	contacts := n.contacts(tips, reach)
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
			tips[i].extend(c.at.Point)
		}
	}
}

func (t tip) extend(to graph.Point) {
	for _, end := range t.ends {
		switch part := &end.road.parts[end.part]; {
		case to == t.at:
		case end.last:
			*part = append(*part, vertex{Point: to, Z: (*part)[len(*part)-1].Z})
		default:
			*part = slices.Insert(*part, 0, vertex{Point: to, Z: (*part)[0].Z})
		}
	}
}

// contacts finds, for each tip, the nearest other line of its level within reach.
func (n *Network) contacts(tips []tip, reach float64) []contact {
	found, tree := make([]contact, len(tips)), indexTips(tips)
	for _, r := range n.roads {
		for p, part := range r.parts {
			for i := 0; i < len(part)-1 && len(tips) > 0; i++ {
				tree.Within(n.around(part[i].Point, part[i+1].Point, reach), func(k int32) bool {
					c := n.nearest(tips[k].at, part[i], part[i+1])
					if c.distance <= reach && (found[k].part == nil || c.distance < found[k].distance) && tips[k].mayJoin(r, p, c.at.Point) {
						c.part, c.segment = &r.parts[p], i
						found[k] = c
					}
					return true
				})
			}
		}
	}
	return found
}

// mayJoin keeps a tip from its own lines. A corner also leaves the ends of others to joinTips.
func (t *tip) mayJoin(r *road, part int, at graph.Point) bool {
	own := slices.ContainsFunc(t.ends, func(end lineEnd) bool { return end.road == r && end.part == part })
	level, _ := t.ends[0].level()
	line := r.parts[part]
	return !own && level == r.level && (t.loose || at != line[0].Point && at != line[len(line)-1].Point)
}

// scale returns how long one unit of x and of y is at a latitude.
func (n *Network) scale(y float64) (east, north float64) {
	if n.graph.Space != graph.Geographic {
		return 1, 1
	}
	const radians = math.Pi / 180
	return graph.EarthRadius * radians * math.Cos(y*radians), graph.EarthRadius * radians
}

// around returns a box that holds all within reach of a segment.
func (n *Network) around(a, b graph.Point, reach float64) geo.Box {
	east, north := n.scale(max(math.Abs(a.Y), math.Abs(b.Y)))
	dx, dy := reach/east, reach/north
	return geo.Box{Low: graph.Point{X: min(a.X, b.X) - dx, Y: min(a.Y, b.Y) - dy}, High: graph.Point{X: max(a.X, b.X) + dx, Y: max(a.Y, b.Y) + dy}}
}

// nearest returns the point of a segment that is nearest to p.
func (n *Network) nearest(p graph.Point, a, b vertex) contact {
	east, north := n.scale(p.Y)
	dx, dy := (b.X-a.X)*east, (b.Y-a.Y)*north
	c := contact{share: ((p.X-a.X)*east*dx + (p.Y-a.Y)*north*dy) / (dx*dx + dy*dy)}
	switch {
	case c.share >= 1:
		c.share, c.at = 1, b
	case c.share > 0:
		c.at = vertex{Point: graph.Point{X: a.X + c.share*(b.X-a.X), Y: a.Y + c.share*(b.Y-a.Y)}, Z: a.Z + c.share*(b.Z-a.Z)}
	default:
		c.share, c.at = 0, a
	}
	c.distance = n.graph.Space.Distance(p, c.at.Point)
	return c
}
