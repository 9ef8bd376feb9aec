// Package minheap is a binary heap that, unlike container/heap, neither allocates for an item nor calls to compare.
package minheap

import "cmp"

// Heap gives back the item of least key first. The zero value is empty.
type Heap[K cmp.Ordered, V any] []entry[K, V]

type entry[K cmp.Ordered, V any] struct {
	key  K
	item V
}

// Push adds an item.
func (h *Heap[K, V]) Push(key K, item V) {
	*h = append(*h, entry[K, V]{})
	h.rise(len(*h)-1, entry[K, V]{key, item})
}

func (h Heap[K, V]) rise(hole int, e entry[K, V]) {
	for hole > 0 && h[(hole-1)/2].key > e.key {
		h[hole] = h[(hole-1)/2]
		hole = (hole - 1) / 2
	}
	h[hole] = e
}

// Pop removes an item of least key.
func (h *Heap[K, V]) Pop() (K, V) {
	all := *h
	top, size, hole := all[0], len(all)-1, 0
	for child := 1; child < size; child = 2*hole + 1 {
		if child+1 < size && all[child+1].key < all[child].key {
			child++
		}
		all[hole], hole = all[child], child
	}
	all.rise(hole, all[size])
	*h = all[:size]
	return top.key, top.item
}
