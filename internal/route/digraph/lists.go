// Package digraph holds what all of routing is made of: adjacency lists in flat
// arrays, sets of vertices, strong components and the queue of Dijkstra's algorithm.
package digraph

// Vertex numbers a vertex, from 0.
type Vertex = int32

// None stands for no vertex.
const None Vertex = -1

// Lists holds a list for each vertex, in one array.
type Lists[T any] struct {
	// First has an offset into Items for each vertex, and the end.
	First []int32
	Items []T
}

// NewLists makes room for so many vertices and items, to be added one list after another.
func NewLists[T any](vertices, items int) *Lists[T] {
	return &Lists[T]{First: make([]int32, 1, vertices+1), Items: make([]T, 0, items)}
}

// Add appends to the list of the vertex that is being added.
func (l *Lists[T]) Add(item T) { l.Items = append(l.Items, item) }

// EndList completes that vertex.
func (l *Lists[T]) EndList() { l.First = append(l.First, int32(len(l.Items))) }

// Collect gathers the items that each yields in any order of vertices. It calls each twice.
func Collect[T any](vertices int, each func(add func(Vertex, T))) *Lists[T] {
	// Counting two places ahead leaves the offsets in place once the items are in.
	first := make([]int32, vertices+2)
	each(func(v Vertex, _ T) { first[v+2]++ })
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	items := make([]T, first[vertices+1])
	each(func(v Vertex, item T) {
		items[first[v+1]] = item
		first[v+1]++
	})
	return &Lists[T]{first[:vertices+1], items}
}

// Size counts the vertices.
func (l *Lists[T]) Size() int { return len(l.First) - 1 }

// Of returns a vertex's list.
func (l *Lists[T]) Of(v Vertex) []T { return l.Items[l.First[v]:l.First[v+1]] }

// Each visits all items, vertex by vertex.
func (l *Lists[T]) Each(visit func(Vertex, T)) {
	for v := range Vertex(l.Size()) {
		for _, item := range l.Of(v) {
			visit(v, item)
		}
	}
}
