package osm

import (
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// decoder reads the objects of one block after another, reusing its memory. What it
// yields lasts until the next block, except for relations.
type decoder struct {
	wire
	inflater

	content                           []byte
	strings                           []string
	ignored                           []bool // by string: whether it is a key of bookkeeping
	groups                            [][]byte
	granularity, latOffset, lonOffset int64

	// lists are the fields of the current object by number, and info those of its metadata.
	lists [highestObjectField + 1]numbers
	info  [infoVisible + 1]numbers
	// tags holds those of all the block's objects.
	tags tags

	// table says which nodes are wanted, through a finder of the decoder's own.
	table  *nodeTable
	finder idFinder

	nodes     []node
	ways      []decodedWay
	relations []relation
	nodeCount int
	hasNodes  bool
}

type decodedWay struct {
	object
	steps []byte
	kept  bool
}

// open inflates a block and reads all but its groups.
func (d *decoder) open(b *block) {
	d.nodes, d.ways, d.relations, d.nodeCount, d.hasNodes = d.nodes[:0], d.ways[:0], d.relations[:0], 0, false
	d.strings, d.ignored, d.groups, d.tags = d.strings[:0], d.ignored[:0], d.groups[:0], d.tags[:0]
	d.granularity, d.latOffset, d.lonOffset = defaultGranularity, 0, 0
	d.content, d.err = d.inflate(b)
	for f := range d.fields(d.content) {
		switch f.number {
		case blockStrings:
			d.readStrings(f.bytes)
		case blockGroup:
			d.groups = append(d.groups, f.bytes)
		case blockGranularity:
			d.granularity = int64(f.value)
		case blockLatOffset:
			d.latOffset = int64(f.value)
		case blockLonOffset:
			d.lonOffset = int64(f.value)
		}
	}
}

// readStrings makes the block's strings as parts of one.
func (d *decoder) readStrings(message []byte) {
	all, end := string(message), 0
	for entry := range d.fields(message) {
		end += len(entry.raw)
		text := all[end-len(entry.bytes) : end]
		d.strings, d.ignored = append(d.strings, text), append(d.ignored, bookkeeping(text))
	}
}

// readWaysAndRelations is the first pass, which only notes whether there are nodes.
func (d *decoder) readWaysAndRelations(keeps wayFilter) {
	for _, group := range d.groups {
		for f := range d.fields(group) {
			switch f.number {
			case groupNode, groupDense:
				d.hasNodes = true
			case groupWay:
				d.way(f.bytes, keeps)
			case groupRelation:
				d.relations = append(d.relations, d.relation(f.bytes))
			}
		}
	}
}

// readNodes is the second pass, which keeps the nodes that a table wants. It does not change the table.
func (d *decoder) readNodes(table *nodeTable) {
	if d.table != table {
		d.table, d.finder = table, table.set.finder()
	}
	for _, group := range d.groups {
		for f := range d.fields(group) {
			switch f.number {
			case groupNode:
				d.plainNode(f.bytes)
			case groupDense:
				d.denseNodes(f.bytes)
			case groupWay:
				d.nodesOnWay(f.bytes)
			}
		}
	}
}

// load fills d.lists and d.info from a message whose metadata has the given field number.
func (d *decoder) load(message []byte, infoField protowire.Number) {
	clear(d.lists[:])
	clear(d.info[:])
	d.gather(d.lists[:], message)
	d.gather(d.info[:], d.lists[infoField].packed)
}

// metadata returns the version and visibility of the next object of the loaded message.
func (d *decoder) metadata() (version int32, deleted bool) {
	if versions := &d.info[infoVersion]; versions.more() {
		version = clampVersion(int64(d.next(versions)))
	}
	if visible := &d.info[infoVisible]; visible.more() {
		deleted = d.next(visible) == 0
	}
	return version, deleted
}

// object loads a plain node, a way or a relation.
func (d *decoder) object(message []byte) (o object) {
	d.load(message, objectInfo)
	ids, keys, values := &d.lists[objectID], &d.lists[objectKeys], &d.lists[objectValues]
	first := len(d.tags)
	for keys.more() && values.more() {
		d.addTag(d.next(keys), d.next(values))
	}
	if ids.count() != 1 || keys.more() || values.more() {
		d.fail(errors.New("an object lacks its id, or the value of a tag"))
		return o
	}
	o.version, o.deleted = d.metadata()
	o.id, o.tags = int64(d.next(ids)), d.tags[first:]
	return o
}

func (d *decoder) addTag(key, value uint64) {
	if d.names(key) && d.names(value) && !d.ignored[key] {
		d.tags = append(d.tags, tag{Key: d.strings[key], Value: d.strings[value]})
	}
}

// names reports whether the block has a string of this number, as it must.
func (d *decoder) names(index uint64) bool {
	if index >= uint64(len(d.strings)) {
		d.lacksString(index)
		return false
	}
	return true
}

func (d *decoder) lacksString(index uint64) {
	d.fail(fmt.Errorf("it names string %d of %d", index, len(d.strings)))
}

func (d *decoder) way(message []byte, keeps wayFilter) {
	o := d.object(message)
	refs, kept := &d.lists[wayRefs], keeps(o)
	if kept && !refs.wellFormed() {
		d.fail(errEncoding)
	}
	d.hasNodes = d.hasNodes || kept && d.lists[wayLats].more()
	d.ways = append(d.ways, decodedWay{o, refs.packed, kept})
}

func (d *decoder) relation(message []byte) relation {
	r := relation{object: d.object(message)}
	r.tags = slices.Clone(r.tags)
	roles, refs, kinds := &d.lists[relationRoles], &d.lists[relationRefs], &d.lists[relationTypes]
	if count := refs.count(); roles.count() != count || kinds.count() != count {
		d.fail(errListLengths)
		return r
	}
	if !r.matters() {
		return r
	}
	var id running
	for refs.more() {
		kind, ref, role := d.next(kinds), id.next(d.next(refs)), d.next(roles)
		if d.names(role) {
			r.members = append(r.members, member{memberType(kind), ref, d.strings[role]})
		}
	}
	return r
}

func (d *decoder) plainNode(message []byte) {
	d.nodeCount++
	o := d.object(message)
	o.id = protowire.DecodeZigZag(uint64(o.id))
	lats, lons := &d.lists[nodeLat], &d.lists[nodeLon]
	if lats.count() != 1 || lons.count() != 1 {
		d.fail(errors.New("a node lacks its position"))
	} else if d.wants(o.id, len(o.tags) > 0) {
		d.keep(o, protowire.DecodeZigZag(d.next(lats)), protowire.DecodeZigZag(d.next(lons)))
	}
}

func (d *decoder) denseNodes(message []byte) {
	d.load(message, denseInfo)
	ids, lats, lons, pairs := &d.lists[objectID], &d.lists[nodeLat], &d.lists[nodeLon], &d.lists[denseTags]
	var idSum, latSum, lonSum running
	for ids.more() && d.err == nil {
		id, lat, lon := idSum.next(d.next(ids)), latSum.next(d.next(lats)), lonSum.next(d.next(lons))
		d.nodeCount++
		version, deleted := d.metadata()
		key, first := d.nextKey(pairs), len(d.tags)
		wanted := d.wants(id, key != 0)
		for ; key != 0 && pairs.more(); key = d.nextKey(pairs) {
			if value := d.next(pairs); wanted {
				d.addTag(key, value)
			}
		}
		if wanted {
			d.keep(object{id: id, version: version, deleted: deleted, tags: d.tags[first:]}, lat, lon)
		}
	}
	if lats.more() || lons.more() {
		d.fail(errListLengths)
	}
}

// nextKey returns the zero that ends a dense node's pairs of key and value also when no node has any.
func (d *decoder) nextKey(pairs *numbers) uint64 {
	if !pairs.more() {
		return 0
	}
	return d.next(pairs)
}

// nodesOnWay reads the positions that a way gives for its nodes. One that is off the Earth stands for none.
func (d *decoder) nodesOnWay(message []byte) {
	d.load(message, objectInfo)
	refs, lats, lons := &d.lists[wayRefs], &d.lists[wayLats], &d.lists[wayLons]
	var idSum, latSum, lonSum running
	for (lats.more() || lons.more()) && d.err == nil {
		id, at := idSum.next(d.next(refs)), d.position(latSum.next(d.next(lats)), lonSum.next(d.next(lons)))
		if geo.OnEarth(at) && d.wants(id, false) {
			d.nodes = append(d.nodes, node{object{id: id, version: borrowedVersion}, at})
		}
	}
}

func (d *decoder) wants(id int64, hasTags bool) bool {
	_, wanted := d.finder.find(id)
	return wanted || hasTags && d.table.tagged != nil
}

func (d *decoder) keep(o object, lat, lon int64) {
	at := d.position(lat, lon)
	if !o.deleted && !geo.OnEarth(at) {
		d.fail(fmt.Errorf("node %d has the latitude %v and longitude %v", o.id, at.Y, at.X))
	}
	d.nodes = append(d.nodes, node{o, at})
}

func (d *decoder) position(lat, lon int64) graph.Point {
	const nanodegrees = 1e9
	return graph.Point{
		X: float64(d.lonOffset+d.granularity*lon) / nanodegrees,
		Y: float64(d.latOffset+d.granularity*lat) / nanodegrees,
	}
}
