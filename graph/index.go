package graph

import (
	"hash/maphash"
	"math/bits"
)

// idIndex is a hash table of the places in a list of ids. A reader looks up both ends of
// every edge, and this takes a third of a map's memory and half of its time.
type idIndex []idSlot

type idSlot struct {
	hash uint32
	// place counts from 1, and is 0 in an empty slot.
	place int32
}

var idSeed = maphash.MakeSeed()

// find returns the slot that holds an id, or the empty one where it belongs, and the id's hash.
func (x idIndex) find(ids []string, id string) (*idSlot, uint32) {
	hash := uint32(maphash.String(idSeed, id))
	for at := int(hash); ; at++ {
		if slot := &x[at&(len(x)-1)]; slot.place == 0 || slot.hash == hash && ids[slot.place-1] == id {
			return slot, hash
		}
	}
}

// withRoom returns an index that so many ids leave at least half empty.
func (x idIndex) withRoom(ids int) idIndex {
	if 2*ids <= len(x) {
		return x
	}
	larger := make(idIndex, 1<<bits.Len(uint(2*ids-1)))
	// Fresh memory that is read before it is written costs the system twice.
	clear(larger)
	for _, slot := range x {
		if slot.place == 0 {
			continue
		}
		at := int(slot.hash)
		for larger[at&(len(larger)-1)].place != 0 {
			at++
		}
		larger[at&(len(larger)-1)] = slot
	}
	return larger
}
