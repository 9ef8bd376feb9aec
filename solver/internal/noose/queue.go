package noose

// A queue is a heap of the numbers below its size, whose keys may change until they are popped.
type queue struct {
	heap  []int32
	place []int32 // -1 once popped
	key   []float32
}

func newQueue(size int) queue {
	q := queue{heap: make([]int32, size), place: make([]int32, size), key: make([]float32, size)}
	for i := range int32(size) {
		q.heap[i], q.place[i] = i, i
	}
	return q
}

func (q *queue) set(item int32, key float32) {
	if q.place[item] >= 0 {
		q.key[item] = key
		q.sift(item, q.place[item])
	}
}

func (q *queue) pop() int32 {
	top, last := q.heap[0], q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if last != top {
		q.sift(last, 0)
	}
	q.place[top] = -1
	return top
}

// sift moves an item from a place to where it belongs.
func (q *queue) sift(item, at int32) {
	key := q.key[item]
	moveFrom := func(from int32) {
		q.heap[at] = q.heap[from]
		q.place[q.heap[at]], at = at, from
	}
	for at > 0 && q.key[q.heap[(at-1)/2]] > key {
		moveFrom((at - 1) / 2)
	}
	for child := 2*at + 1; int(child) < len(q.heap); child = 2*at + 1 {
		if int(child)+1 < len(q.heap) && q.key[q.heap[child+1]] < q.key[q.heap[child]] {
			child++
		}
		if q.key[q.heap[child]] >= key {
			break
		}
		moveFrom(child)
	}
	q.heap[at], q.place[item] = item, at
}
