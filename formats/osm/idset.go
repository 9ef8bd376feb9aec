package osm

import (
	"maps"
	"math/bits"
	"slices"
)

// idSet numbers a set of ids in ascending order. Ids come in runs, so it holds them as
// pages of bits, and finds most without a look at its map. Call add for each id, then number.
type idSet struct {
	pages  []idPage
	pageOf map[int64]int32
	adding idFinder
}

const pageBits = 6

// idPage has a bit for each of 64 consecutive ids, and the slot of the first that is in the set.
type idPage struct {
	members uint64
	first   slot
}

// idFinder looks ids up for one goroutine, and remembers the last page.
type idFinder struct {
	set  *idSet
	key  int64
	page int32 // -1 if the set has none for the key
}

func newIDSet() *idSet {
	s := &idSet{pageOf: map[int64]int32{}}
	s.adding = s.finder()
	return s
}

func (s *idSet) finder() idFinder {
	f := idFinder{set: s}
	f.turnTo(0)
	return f
}

func (f *idFinder) turnTo(key int64) {
	page, exists := f.set.pageOf[key]
	if !exists {
		page = -1
	}
	f.key, f.page = key, page
}

func bitOf(id int64) uint64 { return 1 << (id & (1<<pageBits - 1)) }

func (s *idSet) add(id int64) {
	f := &s.adding
	if id>>pageBits != f.key {
		f.turnTo(id >> pageBits)
	}
	if f.page < 0 {
		f.page = int32(len(s.pages))
		s.pageOf[f.key], s.pages = f.page, append(s.pages, idPage{})
	}
	s.pages[f.page].members |= bitOf(id)
}

// number gives each id its slot, and returns the ids by slot.
func (s *idSet) number() []int64 {
	size := 0
	for _, page := range s.pages {
		size += bits.OnesCount64(page.members)
	}
	ids := make([]int64, 0, size)
	for _, key := range slices.Sorted(maps.Keys(s.pageOf)) {
		page := &s.pages[s.pageOf[key]]
		page.first = slot(len(ids))
		for rest := page.members; rest != 0; rest &= rest - 1 {
			ids = append(ids, key<<pageBits|int64(bits.TrailingZeros64(rest)))
		}
	}
	return ids
}

// find returns an id's slot, if it is in the set.
func (f *idFinder) find(id int64) (slot, bool) {
	if id>>pageBits != f.key {
		f.turnTo(id >> pageBits)
	}
	if f.page < 0 {
		return 0, false
	}
	page, bit := f.set.pages[f.page], bitOf(id)
	return page.first + slot(bits.OnesCount64(page.members&(bit-1))), page.members&bit != 0
}
