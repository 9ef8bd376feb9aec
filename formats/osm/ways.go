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
	// contents has, for each way that is kept, the number of its tags, the count of its nodes, and the steps from id to id.
	contents []byte
	tags     tagStore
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
	l.headers = append(roomFor(l.headers, 1), wayHeader{w.id, w.version, w.deleted, len(w.tags) == 0, keep})
	if !keep {
		return
	}
	contents := roomFor(l.contents, (2+len(w.nodes))*binary.MaxVarintLen64)
	contents = binary.AppendVarint(contents, int64(l.tags.add(w.tags)))
	contents = binary.AppendVarint(contents, int64(len(w.nodes)))
	var previous int64
	for _, id := range w.nodes {
		contents, previous = binary.AppendVarint(contents, id-previous), id
	}
	l.contents = contents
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
		at := 0
		next := func() int64 {
			number, size := binary.Varint(l.contents[at:])
			at += size
			return number
		}
		for i, h := range l.headers {
			w.id, w.kept, w.nodes = h.id, h.kept, w.nodes[:0]
			if h.kept {
				w.tags = int(next())
				var id int64
				for range next() {
					id += next()
					w.nodes = append(w.nodes, id)
				}
			}
			if !outdated[i] && !yield(&w) {
				return
			}
		}
	}
}
