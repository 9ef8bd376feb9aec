package osm

import (
	"encoding/binary"
	"iter"
	"strconv"
)

type way struct {
	object
	nodes []int64
}

func wayName(id int64) string { return "way " + strconv.FormatInt(id, 10) }

// wayList holds a file's ways in its order, packed and with no pointers for the collector to follow.
type wayList struct {
	// headers has every way, since a later version may take the place of a road.
	headers []wayHeader
	// contents has, for each way that is kept, the number of its tags, and the length and bytes of its steps.
	contents []byte
	tags     tagStore
	// keptCount counts those ways, and nodeCount their nodes.
	keptCount, nodeCount int
	steps                []byte // scratch
}

type wayHeader struct {
	id                  int64
	version             int32
	deleted, bare, kept bool
}

func (h wayHeader) header() object {
	return object{id: h.id, version: h.version, deleted: h.deleted, bare: h.bare}
}

// add copies a way's header, and if it is to be kept its tags and nodes.
func (l *wayList) add(w *way, keep bool) {
	l.steps = l.steps[:0]
	if keep {
		var previous int64
		for _, id := range w.nodes {
			l.steps, previous = binary.AppendVarint(l.steps, id-previous), id
		}
	}
	l.addPacked(&w.object, l.steps, keep)
}

// addPacked takes the nodes as PBF has them, as the steps from id to id.
func (l *wayList) addPacked(o *object, steps []byte, keep bool) {
	l.headers = append(roomFor(l.headers, 1), wayHeader{o.id, o.version, o.deleted, len(o.tags) == 0, keep})
	if keep {
		contents := roomFor(l.contents, 2*binary.MaxVarintLen64+len(steps))
		contents = binary.AppendUvarint(contents, uint64(l.tags.add(o.tags)))
		l.contents = append(binary.AppendUvarint(contents, uint64(len(steps))), steps...)
		l.keptCount, l.nodeCount = l.keptCount+1, l.nodeCount+(&numbers{packed: steps}).count()
	}
}

// roomFor doubles a full list, which leaves far less garbage than append's smaller steps.
func roomFor[T any](list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return append(make([]T, 0, 2*len(list)+more), list...)
}

// listedWay is a way of a wayList. One that was not kept has only its id.
type listedWay struct {
	id   int64
	kept bool
	// tags is the number of its list in the tagStore.
	tags  int
	nodes []int64
}

// newest yields the ways that [newest] would keep. Each lasts until the next.
func (l *wayList) newest(keepTags bool) iter.Seq[*listedWay] {
	outdated := outdatedOf(l.headers, keepTags)
	return func(yield func(*listedWay) bool) {
		var w listedWay
		var reader wire
		contents := numbers{packed: l.contents}
		for i, h := range l.headers {
			w.id, w.kept, w.nodes = h.id, h.kept, w.nodes[:0]
			if h.kept {
				w.tags = int(reader.next(&contents))
				length := int(reader.next(&contents))
				var id running
				for end := contents.at + length; contents.at < end; {
					w.nodes = append(w.nodes, id.next(reader.next(&contents)))
				}
			}
			if !outdated[i] && !yield(&w) {
				return
			}
		}
	}
}
