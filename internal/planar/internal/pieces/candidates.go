package pieces

import (
	"iter"
	"slices"

	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Candidates is the family that holds the pieces of every cactuslike tour. It
// keeps only the points at which a piece may end, and finds those path by path on demand.
type Candidates struct {
	c         *canonical.Instance
	pairs     []normal.Pair
	important map[normal.Pair][]canonical.Point
	ends      map[normal.Pair][]canonical.Point
}

// NewCandidates does no work yet.
func NewCandidates(c *canonical.Instance) *Candidates {
	return &Candidates{c, c.Pairs(), map[normal.Pair][]canonical.Point{}, map[normal.Pair][]canonical.Point{}}
}

// Has reports whether a piece is a candidate.
func (f *Candidates) Has(b Piece) bool {
	ends := f.Ends(b.From.Path)
	from := slices.Index(ends, b.From)
	return from >= 0 && slices.Contains(ends[from+1:], b.To)
}

// Count returns the size of the family.
func (f *Candidates) Count() int {
	count := 0
	for _, p := range f.pairs {
		count += len(f.Ends(p)) * (len(f.Ends(p)) - 1) / 2
	}
	return count
}

// meetings yields p's crossings with each other path, in order along p. That path passes them in reverse.
func (f *Candidates) meetings(p normal.Pair) iter.Seq[[]canonical.Point] {
	return func(yield func([]canonical.Point) bool) {
		for _, q := range f.pairs {
			if q.From == p.From || q.To == p.To {
				continue
			}
			var points []canonical.Point
			for _, x := range f.c.Crossings(q, p) {
				both := x.Points()
				points = append(points, both[slices.IndexFunc(both[:], func(at canonical.Point) bool { return at.Path == p })])
			}
			if len(points) > 0 && !yield(points) {
				return
			}
		}
	}
}

// importantOn returns the points of the paper's set J on p: its terminals, and its first and last crossing with each path.
func (f *Candidates) importantOn(p normal.Pair) []canonical.Point {
	if f.important[p] == nil {
		first, last := f.c.Ends(p)
		points := []canonical.Point{first, last}
		for run := range f.meetings(p) {
			points = append(points, run[0], run[len(run)-1])
		}
		f.important[p] = f.sorted(points)
	}
	return f.important[p]
}

// Ends returns in order the points of p between any two of which lies a candidate. Besides those of J
// they are the crossings at which two blocks may first or last meet: those next to a point of J on either path.
func (f *Candidates) Ends(p normal.Pair) []canonical.Point {
	if f.ends[p] == nil {
		points := slices.Clone(f.importantOn(p))
		for run := range f.meetings(p) {
			for i := 1; i < len(run); i++ {
				if f.importantBetween(run[i-1], run[i]) || f.importantBetween(run[i].Across(), run[i-1].Across()) {
					points = append(points, run[i-1], run[i])
				}
			}
		}
		f.ends[p] = f.sorted(points)
	}
	return f.ends[p]
}

func (f *Candidates) importantBetween(from, to canonical.Point) bool {
	points := f.importantOn(from.Path)
	i, _ := slices.BinarySearchFunc(points, from, f.c.ComparePoints)
	return f.c.ComparePoints(points[i], to) <= 0
}

func (f *Candidates) sorted(points []canonical.Point) []canonical.Point {
	slices.SortFunc(points, f.c.ComparePoints)
	return slices.Compact(points)
}
