package osm

import (
	"maps"
	"math"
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

// idFinder looks ids up for one goroutine, and remembers recent pages.
type idFinder struct {
	set    *idSet
	recent []pagePlace
}

// pagePlace says where a key's page is, or -1 if the set has none.
type pagePlace struct {
	key  int64
	page int32
}

const recentPages = 1 << 11

func newIDSet() *idSet {
	s := &idSet{pageOf: map[int64]int32{}}
	s.adding = s.finder()
	return s
}

func (s *idSet) finder() idFinder {
	const noKey = math.MinInt64
	return idFinder{s, slices.Repeat([]pagePlace{{key: noKey}}, recentPages)}
}

func (f *idFinder) placeOf(id int64) *pagePlace {
	key := id >> pageBits
	place := &f.recent[key&(recentPages-1)]
	if place.key != key {
		*place = pagePlace{key, f.set.page(key)}
	}
	return place
}

func (s *idSet) page(key int64) int32 {
	page, exists := s.pageOf[key]
	if !exists {
		return -1
	}
	return page
}

// lineOf says where an id stands on its page.
func lineOf(id int64) uint8 { return uint8(id & (1<<pageBits - 1)) }

// add returns the id's page.
func (s *idSet) add(id int64) int32 {
	place := s.adding.placeOf(id)
	if place.page < 0 {
		place.page = int32(len(s.pages))
		s.pageOf[place.key], s.pages = place.page, append(s.pages, idPage{})
	}
	s.pages[place.page].members |= 1 << lineOf(id)
	return place.page
}

// number gives each id its slot, and counts them.
func (s *idSet) number() (size int) {
	for _, key := range slices.Sorted(maps.Keys(s.pageOf)) {
		page := &s.pages[s.pageOf[key]]
		page.first = slot(size)
		size += bits.OnesCount64(page.members)
	}
	return size
}

// find returns an id's slot, if it is in the set. Goroutines may share it, but for many ids a finder is quicker.
func (s *idSet) find(id int64) (slot, bool) { return s.slotOn(s.page(id>>pageBits), lineOf(id)) }

func (f *idFinder) find(id int64) (slot, bool) { return f.set.slotOn(f.placeOf(id).page, lineOf(id)) }

func (s *idSet) slotOn(place int32, line uint8) (slot, bool) {
	if place < 0 {
		return 0, false
	}
	page, bit := s.pages[place], uint64(1)<<line
	return page.first + slot(bits.OnesCount64(page.members&(bit-1))), page.members&bit != 0
}
