// Package relocate finds a stored tour again on an OpenStreetMap file whose edges
// have other numbers, or other ends, than when the tour was made.
package relocate

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Numbering returns a checksum that two documents share when their edges have the same numbers.
func Numbering(doc *formats.Document) string {
	const prime = 1099511628211 // as in FNV, a word at a time
	var sum uint64
	for e := range graph.Edge(doc.Graph.NumEdges()) {
		s := doc.Stretch(e)
		sum = ((sum^uint64(s.Way))*prime ^ uint64(s.First)<<32 ^ uint64(s.Last)) * prime
		sum ^= sum >> 32
	}
	return strconv.FormatUint(sum, 16)
}

// Index finds a document's edges by their way.
type Index struct {
	*formats.Document
	byWay map[int64][]graph.Edge
}

// NewIndex takes a document that has stretches.
func NewIndex(doc *formats.Document) *Index {
	x := &Index{doc, map[int64][]graph.Edge{}}
	for e := range graph.Edge(doc.Graph.NumEdges()) {
		way := doc.Stretch(e).Way
		x.byWay[way] = append(x.byWay[way], e)
	}
	return x
}

var errRecut = errors.New("has other junctions than when the tour was made")

// Edges returns the edges that have stored stretches. Its error names a closed way before one that is only cut elsewhere.
func (x *Index) Edges(stretches []string) (edges []graph.Edge, recut error) {
	for _, stretch := range stretches {
		e, err := x.Edge(stretch)
		if err != nil && !errors.Is(err, errRecut) {
			return nil, err
		}
		edges, recut = append(edges, e), cmp.Or(recut, err)
	}
	return edges, recut
}

// Edge returns the edge that has a stored stretch.
func (x *Index) Edge(stretch string) (graph.Edge, error) {
	var s formats.Stretch
	if _, err := fmt.Sscanf(stretch, "%d:%d-%d", &s.Way, &s.First, &s.Last); err != nil {
		return graph.NoEdge, fmt.Errorf("%.40q does not name a stretch of a way", stretch)
	}
	for _, e := range x.byWay[s.Way] {
		if x.Stretch(e) == s {
			return e, nil
		}
	}
	if _, err := x.cover(s); err != nil {
		return graph.NoEdge, err
	}
	return graph.NoEdge, fmt.Errorf("way %d %w", s.Way, errRecut)
}
