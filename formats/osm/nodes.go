package osm

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// slot is a node's position in a nodeTable.
type slot int32

// nodeTable holds the nodes that roads name, and none of the file's others.
type nodeTable struct {
	ids      []int64 // sorted
	at       []graph.Point
	versions []int32
	present  []bool
	tags     map[slot]tags
	cursor   slot
	// keepTags keeps a copy of the same version from taking a node's tags away.
	keepTags bool
}

// newNodeTable takes over a list of ids, which may repeat.
func newNodeTable(ids []int64) *nodeTable {
	slices.Sort(ids)
	ids = slices.Compact(ids)
	return &nodeTable{
		ids:      ids,
		at:       make([]graph.Point, len(ids)),
		versions: slices.Repeat([]int32{math.MinInt32}, len(ids)),
		present:  make([]bool, len(ids)),
		tags:     map[slot]tags{},
	}
}

// find returns the slot that has an id, or would have it. Ids mostly come in
// runs, so it first tries the slot that it last returned, and the next.
func (t *nodeTable) find(id int64, last slot) (slot, bool) {
	for i := max(int(last), 1); i <= int(last)+1 && i < len(t.ids); i++ {
		if t.ids[i-1] < id && id <= t.ids[i] {
			return slot(i), t.ids[i] == id
		}
	}
	i, found := slices.BinarySearch(t.ids, id)
	return slot(i), found
}

// offer stores a node that is wanted, unless a higher version of it came before.
func (t *nodeTable) offer(n *node) {
	s, wanted := t.find(n.id, t.cursor)
	t.cursor = s
	if !wanted || n.version < t.versions[s] {
		return
	}
	if t.present[s] && (!t.keepTags || n.deleted || n.version > t.versions[s]) {
		delete(t.tags, s)
	}
	t.at[s], t.versions[s], t.present[s] = n.at, n.version, !n.deleted
	if len(n.tags) > 0 {
		t.tags[s] = n.tags
	}
}
