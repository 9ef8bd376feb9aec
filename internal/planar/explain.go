package planar

import (
	"context"
	"errors"
	"slices"

	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/family"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/planar/internal/scenes"
	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
)

// The sizes up to which the costlier figures are worked out.
const (
	mostStopsForCrossings  = 30
	mostStopsForCandidates = 12
	mostStopsForGrids      = 8
	mostGridVertices       = 1 << 20
	// largeFamily is the size after which no longer nooses are tried.
	largeFamily = 5000
)

// Explanation follows the paper's proof on one tour.
type Explanation struct {
	Figures Figures
	// Order is the cactuslike tour, as places in the input's stops. It costs no more than the tour that was given.
	Order []int32

	c             *canonical.Instance
	tree          *contracted.Tree
	bunchSizes    []int
	walk          *cactus.Walk
	pieces        []pieces.Piece
	h             *contracted.Graph
	decomposition *spherecut.Decomposition
	sections      [][]int
}

// Explain runs the stages on a closed tour without turn rules. It has two
// or more stops, which must reach each other. findTour is asked for their
// order once the instance is known to be planar.
func Explain(ctx context.Context, in Input, findTour func() ([]int32, error)) (*Explanation, error) {
	x := &Explanation{}
	var err error
	if x.c, x.tree, err = prepare(ctx, in); err != nil {
		return nil, err
	}
	tour, err := findTour()
	if err != nil {
		return nil, err
	}
	x.measureCanonical()
	if err := x.uncross(ctx, tour); err != nil {
		return nil, err
	}
	x.split()
	if err := x.decompose(ctx); err != nil {
		return nil, err
	}
	return x, x.enumerate(ctx)
}

func (x *Explanation) measureCanonical() {
	c, pairs := x.c, x.c.Pairs()
	x.Figures.NormalForm = NormalFigures{len(c.Streets), c.NumNodes(), c.NumEdges()}
	x.bunchSizes = make([]int, c.NumEdges())
	for _, p := range pairs {
		for _, arc := range c.Lift(p) {
			x.bunchSizes[arc]++
		}
	}
	f := &x.Figures.Canonical
	f.Paths, f.WidestBunch, f.Vertices = len(pairs), slices.Max(x.bunchSizes), int64(c.Terminals())
	for v := range c.Terminal(0) {
		side := int64(x.bunchSizes[c.Trunk(v).Edge()])
		f.Vertices += side * side
	}
	if c.Terminals() <= mostStopsForCrossings {
		count := len(c.Crossings(pairs...))
		f.Crossings = &count
	}
}

func (x *Explanation) uncross(ctx context.Context, tour []int32) (err error) {
	order := make([]int, len(tour))
	for i, v := range tour {
		order[i] = int(v)
	}
	given, f := cactus.Lift(x.c, order), &x.Figures.Cactus
	if x.walk, f.Steps, err = cactus.Uncross(ctx, x.c, given); err != nil {
		return err
	}
	f.CrossingsBefore, f.Crossings = given.Crossings(), x.walk.Crossings()
	for _, t := range x.walk.Order {
		x.Order = append(x.Order, int32(t))
	}
	return nil
}

func (x *Explanation) split() {
	x.pieces = pieces.Split(x.c, x.walk)
	f := &x.Figures.Pieces
	f.Count, f.Bound = len(x.pieces), pieces.PerTerminal*x.c.Terminals()
	for i, a := range x.pieces {
		if slices.ContainsFunc(x.pieces[:i], func(b pieces.Piece) bool { return pieces.Twisted(a, b) }) {
			f.TwistedPairs++
		}
	}
	if x.c.Terminals() <= mostStopsForCandidates {
		count := pieces.NewCandidates(x.c).Count()
		f.Candidates = &count
	}
}

func (x *Explanation) decompose(ctx context.Context) (err error) {
	if x.h, err = contracted.New(x.c, x.tree, x.pieces); err != nil {
		return err
	}
	if x.decomposition, err = spherecut.Decompose(ctx, x.h.Rotation); err != nil {
		return err
	}
	k, f := x.c.Terminals(), &x.Figures.Decomposition
	x.sections = contracted.Sections(x.decomposition, k)
	// A binary tree over k terminals has k − 1 sets of two or more.
	*f = DecompositionFigures{Vertices: x.h.NumNodes(), Edges: x.h.NumEdges(), Width: x.decomposition.Width, TheoremWidth: TheoremLength(k), Sections: k - 1}
	for i, node := range x.decomposition.Nodes {
		f.MostRuns = max(f.MostRuns, contracted.Runs(x.walk.Order, x.sections[i]))
		f.MostTouched = max(f.MostTouched, len(x.h.Touched(node.Vertices(x.h.Rotation))))
	}
	return nil
}

func (x *Explanation) enumerate(ctx context.Context) error {
	k, f := x.c.Terminals(), &x.Figures.Family
	f.CompleteAt, f.Lengths = k/2, []FamilyRow{}
	for length := 1; k <= family.MaxTerminals; length++ {
		found, err := family.Enumerate(ctx, x.c, x.tree, length, 0)
		if errors.Is(err, family.ErrTooLarge) {
			return nil
		} else if err != nil {
			return err
		}
		f.Lengths = append(f.Lengths, FamilyRow{length, len(found.Sets), x.sectionsIn(found.Sets)})
		if found.Complete(k) {
			f.CompleteAt = length
		}
		if found.Complete(k) || len(found.Sets) > largeFamily {
			break
		}
	}
	return nil
}

func (x *Explanation) sectionsIn(sets []family.Set) int {
	found := map[family.Set]bool{}
	for _, section := range x.sections {
		var set family.Set
		for _, t := range section {
			set |= 1 << t
		}
		if _, ok := slices.BinarySearch(sets, set); ok && len(section) > 1 {
			found[set] = true
		}
	}
	return len(found)
}

// Pictures returns SVG files by name: paths, cactus, tree, nooses, sections and,
// for a small instance, grid. The credit, if any, goes on each.
func (x *Explanation) Pictures(ctx context.Context, credit string) (map[string][]byte, error) {
	m, err := scenes.NewMap(x.c, x.walk.Order)
	if err != nil {
		return nil, err
	}
	nooses := scenes.Choose(x.decomposition, x.sections, x.walk.Order)
	sketches := []*sketch.Sketch{
		m.Paths(x.bunchSizes), m.Cactus(x.walk, x.pieces), m.Tree(x.tree), m.Nooses(x.h, nooses), m.Sections(x.h, x.pieces, nooses),
	}
	if x.c.Terminals() <= mostStopsForGrids && x.Figures.Canonical.Vertices <= mostGridVertices {
		b, err := x.c.BlowUp()
		if err != nil {
			return nil, err
		}
		sketches = append(sketches, m.Grid(b))
	}
	pictures := map[string][]byte{}
	for _, s := range sketches {
		if credit != "" {
			s.Notes = append(s.Notes, credit)
		}
		pictures[s.Name] = s.SVG()
	}
	return pictures, ctx.Err()
}
