package osm

import "github.com/graphtsp/graphtsp/graph"

// slot is a node's position in a nodeTable.
type slot int32

// nodeTable holds the nodes that roads name, in the order of their ids, and none of the file's others.
// Ways jump about in it, so what is read together lies together.
type nodeTable struct {
	idFinder
	records []nodeRecord
	marks   []marks
	// store has the nodes' lists of tags. List 0 is the empty one.
	store tagStore
	// keepTags keeps a copy of the same version from taking a node's tags away.
	keepTags bool
	// tagged, if not nil, is shown each node that has tags, whether the table wants it or not.
	tagged func(*node)
}

// nodeRecord is zero for a node that was never offered.
type nodeRecord struct {
	id            int64
	at            graph.Point
	version, tags int32
}

// marks say what is known of a node.
type marks uint8

const (
	isOffered marks = 1 << iota
	isPresent
	isOutside     // beyond the bounding box
	isPassed      // by a road
	isKept        // as a node of the graph
	isBlocked     // for some roads at least
	inRestriction // past its first node
	onRim         // where there may be roads that the file lacks
)

func newNodeTable(wanted *idSet) *nodeTable {
	size := wanted.number()
	t := &nodeTable{idFinder: wanted.finder(), records: make([]nodeRecord, size), marks: make([]marks, size)}
	t.store.add(nil)
	return t
}

func (t *nodeTable) has(s slot, mark marks) bool { return t.marks[s]&mark != 0 }

// offer copies a node that is wanted, unless a higher version of it came before.
func (t *nodeTable) offer(n *node) {
	if t.tagged != nil && len(n.tags) > 0 {
		t.tagged(n)
	}
	s, wanted := t.find(n.id)
	if !wanted || t.has(s, isOffered) && n.version < t.records[s].version {
		return
	}
	record := nodeRecord{id: n.id, at: n.at, version: n.version}
	if len(n.tags) > 0 {
		record.tags = int32(t.store.add(n.tags))
	} else if t.keepsTags(s, n) {
		record.tags = t.records[s].tags
	}
	t.records[s], t.marks[s] = record, isOffered
	if !n.deleted {
		t.marks[s] |= isPresent
	}
}

// keepsTags reports whether a node keeps its tags when a copy without any takes its place.
func (t *nodeTable) keepsTags(s slot, bare *node) bool {
	return t.keepTags && t.has(s, isPresent) && !bare.deleted && bare.version == t.records[s].version
}
