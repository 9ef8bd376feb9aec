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
	idFinder
	ids      []int64 // sorted
	at       []graph.Point
	versions []int32
	present  []bool
	// tags has the number of each node's list in store, where list 0 is the empty one.
	tags  []int32
	store tagStore
	// keepTags keeps a copy of the same version from taking a node's tags away.
	keepTags bool
	// tagged, if not nil, is shown each node that has tags, whether the table wants it or not.
	tagged func(*node)
}

func newNodeTable(wanted *idSet) *nodeTable {
	ids := wanted.number()
	t := &nodeTable{
		idFinder: wanted.finder(),
		ids:      ids,
		at:       make([]graph.Point, len(ids)),
		versions: slices.Repeat([]int32{math.MinInt32}, len(ids)),
		present:  make([]bool, len(ids)),
		tags:     make([]int32, len(ids)),
	}
	t.store.add(nil)
	return t
}

// offer copies a node that is wanted, unless a higher version of it came before.
func (t *nodeTable) offer(n *node) {
	if t.tagged != nil && len(n.tags) > 0 {
		t.tagged(n)
	}
	s, wanted := t.find(n.id)
	if !wanted || n.version < t.versions[s] {
		return
	}
	if t.present[s] && (!t.keepTags || n.deleted || n.version > t.versions[s]) {
		t.tags[s] = 0
	}
	t.at[s], t.versions[s], t.present[s] = n.at, n.version, !n.deleted
	if len(n.tags) > 0 {
		t.tags[s] = int32(t.store.add(n.tags))
	}
}
