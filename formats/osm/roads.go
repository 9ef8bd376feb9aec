package osm

import "github.com/graphtsp/graphtsp/formats/internal/roadrules"

// roadKind is what all ways with the same tags have in common.
type roadKind struct {
	roadrules.Road
	tags   tags
	doubts []string
	// Once the graph has edges of the kind, it has a number in the roadMap.
	edges  int
	number int32
}

// road is a way that is open to the profile.
type road struct {
	*roadKind
	id int64
	// slots are the way's nodes, with none repeated back to back.
	slots []slot
	// restricted says that a turn restriction runs along it.
	restricted bool
}

// roadList holds roads with no pointers for the collector to follow, but for the few that are changed or looked up.
type roadList struct {
	packed []packedRoad
	slots  []slot
	kinds  []roadKind
	// unpacked has those few, by their position.
	unpacked map[int]*road
}

// packedRoad's slots begin where those of the one before end.
type packedRoad struct {
	id int64
	// kind is a position in kinds, or else -1 if the road is unpacked.
	kind, end int32
}

// add appends a road with the slots that were appended since the last.
func (l *roadList) add(id int64, kind int) {
	l.packed = append(l.packed, packedRoad{id, int32(kind), int32(len(l.slots))})
}

// unpackLast returns the latest road as all will yield it from now on.
func (l *roadList) unpackLast() *road {
	i := len(l.packed) - 1
	r := l.road(i)
	l.unpacked[i], l.packed[i].kind = &r, -1
	return &r
}

func (l *roadList) road(i int) road {
	p, first := l.packed[i], int32(0)
	if i > 0 {
		first = l.packed[i-1].end
	}
	return road{roadKind: &l.kinds[p.kind], id: p.id, slots: l.slots[first:p.end:p.end]}
}

// all yields the roads in order. A packed one lasts until the next.
func (l *roadList) all(yield func(*road) bool) {
	var passing road
	for i, p := range l.packed {
		r := &passing
		if p.kind < 0 {
			r = l.unpacked[i]
		} else {
			passing = l.road(i)
		}
		if !yield(r) {
			return
		}
	}
}
