package osm

import (
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

var errListLengths = errors.New("lists that belong together differ in length")

// decoder reads the objects of one block after another, reusing its memory.
type decoder struct {
	wire
	inflater

	content                           []byte
	strings                           []string
	groups                            [][]byte
	granularity, latOffset, lonOffset int64

	// lists are the fields of the current object by number, and info those of its metadata.
	lists, info lists
	tags        tags
	cursor      slot

	nodes     []node
	ways      []way
	relations []relation
	nodeCount int
	hasNodes  bool
}

type lists [highestObjectField + 1][]uint64

func (l *lists) clear() {
	for i := range l {
		l[i] = l[i][:0]
	}
}

// open inflates a block and reads all but its groups.
func (d *decoder) open(b *block) {
	d.nodes, d.ways, d.relations, d.nodeCount, d.hasNodes = d.nodes[:0], d.ways[:0], d.relations[:0], 0, false
	d.strings, d.groups = d.strings[:0], d.groups[:0]
	d.granularity, d.latOffset, d.lonOffset = defaultGranularity, 0, 0
	d.content, d.err = d.inflate(b)
	for f := range d.fields(d.content) {
		switch f.number {
		case blockStrings:
			for entry := range d.fields(f.bytes) {
				d.strings = append(d.strings, string(entry.bytes))
			}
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

// readWaysAndRelations is the first pass, which only counts nodes.
func (d *decoder) readWaysAndRelations() {
	for _, group := range d.groups {
		for f := range d.fields(group) {
			switch f.number {
			case groupNode:
				d.hasNodes = true
				d.nodeCount++
			case groupDense:
				d.hasNodes = true
				d.countDense(f.bytes)
			case groupWay:
				d.ways = append(d.ways, d.way(f.bytes))
			case groupRelation:
				d.relations = append(d.relations, d.relation(f.bytes))
			}
		}
	}
}

// readNodes is the second pass, which keeps the nodes that a table wants. It does not change the table.
func (d *decoder) readNodes(table *nodeTable) {
	for _, group := range d.groups {
		for f := range d.fields(group) {
			switch f.number {
			case groupNode:
				d.plainNode(f.bytes, table)
			case groupDense:
				d.denseNodes(f.bytes, table)
			case groupWay:
				d.nodesOnWay(f.bytes, table)
			}
		}
	}
}

// load fills d.lists and d.info from a message whose metadata has the given field number.
func (d *decoder) load(message []byte, infoField protowire.Number) {
	d.lists.clear()
	d.info.clear()
	for f := range d.fields(message) {
		if f.number == infoField {
			d.loadInfo(f.bytes)
		} else if f.number <= highestObjectField {
			d.lists[f.number] = d.appendList(d.lists[f.number], f)
		}
	}
}

func (d *decoder) loadInfo(message []byte) {
	for f := range d.fields(message) {
		if f.number == infoVersion || f.number == infoVisible {
			d.info[f.number] = d.appendList(d.info[f.number], f)
		}
	}
}

// metadata returns the version and visibility of the i-th object of the loaded message.
func (d *decoder) metadata(i int) (o object) {
	if versions := d.info[infoVersion]; i < len(versions) {
		o.version = clampVersion(int64(versions[i]))
	}
	if visible := d.info[infoVisible]; i < len(visible) {
		o.deleted = visible[i] == 0
	}
	return o
}

// object loads a plain node, a way or a relation. Its tags last until the next object.
func (d *decoder) object(message []byte) object {
	d.load(message, objectInfo)
	keys, values := d.lists[objectKeys], d.lists[objectValues]
	if len(d.lists[objectID]) != 1 || len(keys) != len(values) {
		d.fail(errors.New("an object lacks its id, or the value of a tag"))
		return object{}
	}
	d.tags = d.tags[:0]
	for i := range keys {
		d.addTag(keys[i], values[i])
	}
	o := d.metadata(0)
	o.id, o.tags = int64(d.lists[objectID][0]), d.tags
	return o
}

func (d *decoder) addTag(key, value uint64) {
	if t := (tag{Key: d.text(key), Value: d.text(value)}); !bookkeeping(t.Key) {
		d.tags = append(d.tags, t)
	}
}

func (d *decoder) text(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.fail(fmt.Errorf("it names string %d of %d", index, len(d.strings)))
		return ""
	}
	return d.strings[index]
}

func (d *decoder) way(message []byte) way {
	w := way{object: d.object(message)}
	w.bare = len(w.tags) == 0
	if !roadrules.MayBeRoad(w.tags) {
		w.tags = nil
		return w
	}
	w.tags, w.nodes = slices.Clone(w.tags), make([]int64, len(d.lists[wayRefs]))
	var id running
	for i, delta := range d.lists[wayRefs] {
		w.nodes[i] = id.next(delta)
	}
	d.hasNodes = d.hasNodes || len(d.lists[wayLats]) > 0
	return w
}

func (d *decoder) relation(message []byte) relation {
	r := relation{object: d.object(message)}
	r.tags = slices.Clone(r.tags)
	roles, refs, kinds := d.lists[relationRoles], d.lists[relationRefs], d.lists[relationTypes]
	if len(roles) != len(refs) || len(kinds) != len(refs) {
		d.fail(errListLengths)
		return r
	}
	if !r.isRestriction() {
		return r
	}
	var id running
	for i := range refs {
		r.members = append(r.members, member{memberType(kinds[i]), id.next(refs[i]), d.text(roles[i])})
	}
	return r
}

// countDense counts the ids of dense nodes by the bytes that end a number.
func (d *decoder) countDense(message []byte) {
	for f := range d.fields(message) {
		if f.number != objectID {
			continue
		}
		if f.kind == protowire.VarintType {
			d.nodeCount++
		}
		for _, c := range f.bytes {
			d.nodeCount += int(^c >> 7)
		}
	}
}

func (d *decoder) plainNode(message []byte, table *nodeTable) {
	o := d.object(message)
	o.id = protowire.DecodeZigZag(uint64(o.id))
	lats, lons := d.lists[nodeLat], d.lists[nodeLon]
	if len(lats) != 1 || len(lons) != 1 {
		d.fail(errors.New("a node lacks its position"))
	} else if d.wants(table, o.id) {
		d.keep(o, protowire.DecodeZigZag(lats[0]), protowire.DecodeZigZag(lons[0]))
	}
}

func (d *decoder) denseNodes(message []byte, table *nodeTable) {
	d.load(message, denseInfo)
	ids, lats, lons, pairs := d.lists[objectID], d.lists[nodeLat], d.lists[nodeLon], d.lists[denseTags]
	if len(lats) != len(ids) || len(lons) != len(ids) {
		d.fail(errListLengths)
		return
	}
	var idSum, latSum, lonSum running
	for i := range ids {
		id, lat, lon := idSum.next(ids[i]), latSum.next(lats[i]), lonSum.next(lons[i])
		wanted := d.wants(table, id)
		// A zero ends each node's pairs of key and value.
		for d.tags = d.tags[:0]; len(pairs) >= 2 && pairs[0] != 0; pairs = pairs[2:] {
			if wanted {
				d.addTag(pairs[0], pairs[1])
			}
		}
		pairs = pairs[min(1, len(pairs)):]
		if wanted {
			o := d.metadata(i)
			o.id, o.tags = id, d.tags
			d.keep(o, lat, lon)
		}
	}
}

// nodesOnWay reads the positions that a way gives for its nodes. One that is off the Earth stands for none.
func (d *decoder) nodesOnWay(message []byte, table *nodeTable) {
	d.load(message, objectInfo)
	refs, lats, lons := d.lists[wayRefs], d.lists[wayLats], d.lists[wayLons]
	if len(lats) != len(lons) || len(lats) > len(refs) {
		d.fail(errListLengths)
		return
	}
	var idSum, latSum, lonSum running
	for i := range lats {
		id, at := idSum.next(refs[i]), d.position(latSum.next(lats[i]), lonSum.next(lons[i]))
		if geo.OnEarth(at) && d.wants(table, id) {
			d.nodes = append(d.nodes, node{object{id: id, version: borrowedVersion}, at})
		}
	}
}

func (d *decoder) wants(table *nodeTable, id int64) (wanted bool) {
	d.cursor, wanted = table.find(id, d.cursor)
	return wanted
}

func (d *decoder) keep(o object, lat, lon int64) {
	n := node{o, d.position(lat, lon)}
	if !n.deleted && !geo.OnEarth(n.at) {
		d.fail(fmt.Errorf("node %d has the latitude %v and longitude %v", n.id, n.at.Y, n.at.X))
	}
	n.tags = slices.Clone(n.tags)
	d.nodes = append(d.nodes, n)
}

func (d *decoder) position(lat, lon int64) graph.Point {
	const nanodegrees = 1e9
	return graph.Point{
		X: float64(d.lonOffset+d.granularity*lon) / nanodegrees,
		Y: float64(d.latOffset+d.granularity*lat) / nanodegrees,
	}
}
