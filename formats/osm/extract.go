package osm

import (
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
)

type (
	tag  = roadrules.Tag
	tags = roadrules.Tags
)

// bookkeeping reports whether a key is about the editing of the map and not about the place.
func bookkeeping(key string) bool {
	switch head, _, _ := strings.Cut(key, ":"); head {
	case "created_by", "converted_by", "source", "source_ref", "attribution", "tiger", "note", "fixme", "FIXME", "check_date":
		return key != "source:maxspeed"
	}
	return false
}

// object is what nodes, ways and relations have in common.
type object struct {
	id      int64
	version int32
	deleted bool
	// bare says that the file gives it no tags.
	bare bool
	tags tags
}

func (o object) header() object { return o }

func (o object) replaces(earlier object, keepTags bool) bool {
	bareCopy := keepTags && o.bare && !o.deleted && !earlier.bare && !earlier.deleted
	return o.version > earlier.version || o.version == earlier.version && !bareCopy
}

// borrowedVersion marks a position that a way gives for its node. The node itself outranks it.
const borrowedVersion = -1

type node struct {
	object
	at graph.Point
}

type way struct {
	object
	nodes []int64
}

func (w *way) String() string { return "way " + strconv.FormatInt(w.id, 10) }

// memberType is numbered as in PBF.
type memberType uint8

const (
	nodeMember memberType = iota
	wayMember
)

var memberTypeNames = []string{"node", "way", "relation"}

type member struct {
	kind memberType
	ref  int64
	role string
}

type relation struct {
	object
	members []member
}

func (r *relation) String() string { return "relation " + strconv.FormatInt(r.id, 10) }

func (r *relation) isRestriction() bool { return strings.HasPrefix(r.tags.Get("type"), "restriction") }

// extract is the part of a file that concerns roads, in the file's order.
type extract struct {
	// ways and restrictions have every way and relation, since a later version
	// may take the place of a road, but only those that matter have any content.
	ways         []way
	restrictions []relation
	// ours is the relation of an earlier annotation.
	ours *relation

	nodeCount, relationCount int
	highestRelation          int64
	// bounds, if not nil, are the west, south, east and north of what the file says that it covers.
	bounds *[4]float64

	// loadNodes offers the table each node of the file.
	loadNodes func(*nodeTable) error
	// rewrite returns the file with this relation in place of ours, or with neither when it is nil.
	rewrite func(*relation) ([]byte, error)
}

func (x *extract) addRelation(r relation) {
	if r.isOurs() {
		x.ours = &r
		return
	}
	r.bare = len(r.tags) == 0
	if !r.isRestriction() {
		r.tags, r.members = nil, nil
	}
	x.restrictions = append(x.restrictions, r)
	x.relationCount++
	x.highestRelation = max(x.highestRelation, r.id)
}

// newest keeps, of the objects with one id, the last of the highest version, unless that is deleted.
// Overpass repeats objects without their tags, and with keepTags such a copy does not win.
func newest[T interface{ header() object }](all []T, keepTags bool) []*T {
	winners := make(map[int64]int, len(all))
	for i := range all {
		o := all[i].header()
		rival, seen := winners[o.id]
		if !seen || o.replaces(all[rival].header(), keepTags) {
			winners[o.id] = i
		}
	}
	kept := make([]*T, 0, len(winners))
	for i := range all {
		if o := all[i].header(); winners[o.id] == i && !o.deleted {
			kept = append(kept, &all[i])
		}
	}
	return kept
}

// clampVersion keeps a file's version above borrowedVersion. PBF writes -1 for none.
func clampVersion(version int64) int32 { return int32(min(max(version, 0), math.MaxInt32)) }
