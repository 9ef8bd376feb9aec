package osm

import (
	"cmp"
	"math"
	"slices"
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

func (r *relation) matters() bool {
	return strings.HasPrefix(r.tags.Get("type"), "restriction") || r.isSquare()
}

// wayFilter picks the ways whose tags and nodes a parser keeps. Goroutines call it at once.
type wayFilter func(object) bool

func mayBeRoad(o object) bool { return roadrules.MayBeRoad(o.tags) }

// extract is the part of a file that concerns roads, in the file's order.
type extract struct {
	ways wayList
	// relations has every one, since a later version may take the place
	// of a restriction, but only those that matter have any content.
	relations []relation
	// ours is the relation of an earlier annotation.
	ours *relation

	nodeCount, relationCount int
	highestRelation          int64
	// bounds, if not nil, are the west, south, east and north of what the file says that it covers.
	bounds *[4]float64

	// loadNodes offers the table each node of the file.
	loadNodes func(*nodeTable) error
	// parseAgain reads the file once more, for other ways.
	parseAgain func(wayFilter) (*extract, error)
	// rewrite returns the file with this relation in place of ours, or with neither when it is nil.
	rewrite func(*relation) ([]byte, error)
	// rewriteInParts, if not nil, does the same without copying the file.
	rewriteInParts func(*relation) ([][]byte, error)
}

func (x *extract) addRelation(r relation) {
	if r.isOurs() {
		x.ours = &r
		return
	}
	r.bare = len(r.tags) == 0
	if !r.matters() {
		r.tags, r.members = nil, nil
	}
	x.relations = append(x.relations, r)
	x.relationCount++
	x.highestRelation = max(x.highestRelation, r.id)
}

// newest keeps, of the objects with one id, the last of the highest version, unless that is deleted.
// Overpass repeats objects without their tags, and with keepTags such a copy does not win.
func newest[T versioned](all []T, keepTags bool) (kept []*T) {
	for i, gone := range outdatedOf(all, keepTags) {
		if !gone {
			kept = append(kept, &all[i])
		}
	}
	return kept
}

type versioned interface{ header() object }

// outdatedOf marks the objects that newest leaves out.
func outdatedOf[T versioned](all []T, keepTags bool) []bool {
	// The ids ascend for most of a list, or all of it. Only the rest needs a map.
	sorted, outdated := 0, make([]bool, len(all))
	for last := int64(math.MinInt64); sorted < len(all); sorted++ {
		o := all[sorted].header()
		if o.id <= last {
			break
		}
		last, outdated[sorted] = o.id, o.deleted
	}
	winners := make(map[int64]int, len(all)-sorted)
	for i := sorted; i < len(all); i++ {
		o := all[i].header()
		outdated[i] = o.deleted
		rival, seen := winners[o.id]
		if !seen {
			rival, seen = slices.BinarySearchFunc(all[:sorted], o.id, func(other T, id int64) int { return cmp.Compare(other.header().id, id) })
		}
		switch {
		case !seen:
			winners[o.id] = i
		case o.replaces(all[rival].header(), keepTags):
			winners[o.id], outdated[rival] = i, true
		default:
			outdated[i] = true
		}
	}
	return outdated
}

// clampVersion keeps a file's version above borrowedVersion. PBF writes -1 for none.
func clampVersion(version int64) int32 { return int32(min(max(version, 0), math.MaxInt32)) }
