package osm

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
)

// isSquare reports whether a relation is an area that may be travelled, such as a square or a platform.
func (r *relation) isSquare() bool {
	return r.tags.Get("type") == "multipolygon" && roadrules.MayBeRoad(r.tags)
}

// addSquares gives the tags of each open square to the ways of its outline that are no roads in their own right.
func (x *extract) addSquares(p *roadrules.Profile) error {
	outlines := map[int64]tags{}
	for _, r := range newest(x.relations, true) {
		if !r.isSquare() {
			continue
		}
		area := slices.DeleteFunc(slices.Clone(r.tags), func(t tag) bool { return t.Key == "type" || t.Key == "area" })
		area = append(area, tag{Key: "area", Value: "yes"})
		if road, _ := p.Way(area); road.Open == 0 {
			continue
		}
		for _, m := range r.members {
			if m.kind == wayMember {
				outlines[m.ref] = area
			}
		}
	}
	if len(outlines) == 0 {
		return nil
	}
	again, err := x.parseAgain(func(o object) bool { return outlines[o.id] != nil && !mayBeRoad(o) })
	if err != nil {
		return err
	}
	for w := range again.ways.newest(true) {
		if w.kept {
			x.ways.add(&way{object{id: w.id, version: math.MaxInt32, tags: outlines[w.id]}, w.nodes}, true)
		}
	}
	return nil
}
