package streetlp

import "slices"

// A measure gives a number to each use of a link. Those that depend on an end come in pairs, the tail's first.
type measure int32

const (
	exits       measure = 0 // passes that leave the end, less those that enter it
	entry       measure = 2 // 1 if the first pass enters the end
	entryOrNone measure = 4 // the same, less 1 if the use comes to the end at all
	lessUsed    measure = 6
	odd         measure = 7 // 1 for an odd number of passes
	lessOdd     measure = 8
)

var measures = [...][uses]float64{
	exits:           {forward: 1, back: -1, forwardTwice: 2, backTwice: -2},
	exits + 1:       {forward: -1, back: 1, forwardTwice: -2, backTwice: 2},
	entry:           {back: 1, backTwice: 1, backFirst: 1},
	entry + 1:       {forward: 1, forwardTwice: 1, forwardFirst: 1},
	entryOrNone:     {fromTail: -1, fromBoth: -1, forward: -1, forwardTwice: -1, forwardFirst: -1},
	entryOrNone + 1: {fromHead: -1, fromBoth: -1, back: -1, backTwice: -1, backFirst: -1},
	lessUsed:        {0, -1, -1, -1, -1, -1, -1, -1, -1, -1},
	odd:             {forward: 1, back: 1},
	lessOdd:         {forward: -1, back: -1},
}

type term struct {
	link int32
	measure
}

// A row says that its terms add up to at least its side. No link has two terms in it.
type row struct {
	terms []term
	side  float64
	dual  float64
}

// key tells rows apart, whatever the order of their terms.
func (r *row) key() (key uint64) {
	for _, t := range r.terms {
		x := (uint64(t.link)<<8 | uint64(t.measure) + 1) * 0x9E3779B97F4A7C15
		key += (x ^ x>>31) * 0xBF58476D1CE4E5B9 >> 7
	}
	return key
}

// end tells which end of a link a vertex is.
func (n *skeleton) end(link, v int32) measure {
	if n.links[link].ends[0] == v {
		return 0
	}
	return 1
}

// around has a term for each link of a vertex, by a measure that depends on the end.
func (n *skeleton) around(v int32, m measure) (terms []term) {
	for _, i := range n.at[v] {
		terms = append(terms, term{i, m + n.end(i, v)})
	}
	return terms
}

// hubDegree is the most links of a vertex that get a row each, as these rows take its square.
const hubDegree = 16

// entryRows say that the tour enters each stop, and each other vertex that it comes to, for a first time.
func (n *skeleton) entryRows() (rows []row) {
	for v, links := range n.at {
		entries := n.around(int32(v), entry)
		switch {
		case len(links) == 0 || int32(v) == n.root:
		case n.required[v]:
			rows = append(rows, row{terms: entries, side: 1})
		case len(links) <= hubDegree:
			for i := range entries {
				terms := slices.Clone(entries)
				terms[i].measure += entryOrNone - entry
				rows = append(rows, row{terms: terms})
			}
		}
	}
	return rows
}
