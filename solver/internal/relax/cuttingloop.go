package relax

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// roundsPerFixing spaces out the passes that rule legs out.
	roundsPerFixing = 5
	// {0,½}-cuts wait until fewer subtours are violated than one for so many groups.
	groupsPerSubtour = 30
	// A round adds one {0,½}-cut for so many groups, and as many from the pools.
	groupsPerCut = 8
	// Sets come from so many orders of merging, and are eliminated in so many.
	mergeOrders, eliminationOrders = 4, 2
	// nearlyTight is how often the point may leave a set that a {0,½}-cut is made of.
	nearlyTight = 1.45
	// leastViolation is what makes a known cut, or a set that was met on the way, worth a row.
	leastViolation = 0.1
)

// Effort says how long CuttingLoop goes on. The zero value adds only subtour cuts.
type Effort struct {
	// Rounds limits the rounds that look for {0,½}-cuts.
	Rounds int
	// They also stop once the last Window rounds have closed less than this Share of the gap.
	Window int
	Share  float64
	// Pool holds cuts from elsewhere to try first.
	Pool []*cuts.Cut
}

// cuttingLoop is the state of one call of CuttingLoop.
type cuttingLoop struct {
	*Relaxation
	Effort
	// objectives has the LP's value at each round of {0,½}-cuts.
	objectives []float64
	spent      bool
}

// CuttingLoop adds cuts and columns and raises Lower, until the node is closed, the
// effort is spent or ctx ends. It reports false in the last case.
func (r *Relaxation) CuttingLoop(ctx context.Context, e Effort) bool {
	t := &cuttingLoop{Relaxation: r, Effort: e}
	for round := 1; r.solve(ctx); round++ {
		columns := r.bestColumns(r.price(ctx, false))
		if r.Closed() {
			return true
		}
		found := t.separate(len(columns) == 0)
		if len(found) == 0 && len(columns) == 0 {
			return true
		}
		if len(found) > 0 {
			r.trim()
		}
		r.addColumns(columns)
		if round%roundsPerFixing == 0 {
			r.FixByReducedCost()
		}
		for _, c := range found {
			r.addCut(c, basic)
		}
	}
	return false
}

// Certify raises Lower to the LP's value where there is no matrix, by searching for all legs.
func (r *Relaxation) Certify(ctx context.Context) {
	for r.matrix == nil {
		columns := r.bestColumns(r.price(ctx, true))
		// Another search of all legs is not worth the last hundredth of the gap.
		if len(columns) == 0 || r.Objective()-float64(r.Lower) < 0.01*float64(r.Upper-r.Lower) {
			return
		}
		r.addColumns(columns)
		if !r.CuttingLoop(ctx, Effort{}) {
			return
		}
	}
}

// separate returns violated cuts that the LP lacks. priced means that no column is missing.
func (t *cuttingLoop) separate(priced bool) []*cuts.Cut {
	if t.cutOff {
		return nil
	}
	t.spent = t.spent || len(t.objectives) >= t.Rounds || t.stalled()
	if t.spent && priced && t.Rounds > 0 && t.fractional() {
		return nil
	}
	t.separator.SetPoint(t.point)
	found := t.separator.Subtours()
	if !t.spent && (len(t.objectives) > 0 || len(found) <= len(t.Members)/groupsPerSubtour) {
		t.objectives = append(t.objectives, t.Objective())
		found = t.appendParityCuts(found)
	} else if len(found) > 0 {
		found = appendViolatedSets(found, t.separator.Clusters(1, 1))
		found = append(found, t.violated(len(t.Members), t.dropped)...)
	}
	return slices.DeleteFunc(found, func(c *cuts.Cut) bool { return t.inLP[c.Key] })
}

// stalled judges only an objective that is nearly proved, since missing columns make it swing.
func (t *cuttingLoop) stalled() bool {
	now, rounds := t.Objective(), len(t.objectives)
	least := t.Share * (float64(t.Upper) - now)
	if t.Window == 0 || rounds < t.Window || t.exact && now-float64(t.wholeBound()) > 2*least+1 {
		return false
	}
	return now-t.objectives[rounds-t.Window] < least
}

func (r *Relaxation) fractional() bool {
	return slices.ContainsFunc(r.point, func(a support.Arc) bool { return isFractional(a.Value) })
}

func isFractional(value float64) bool { return value > 1e-5 && value < 1-1e-5 }

func (t *cuttingLoop) appendParityCuts(found []*cuts.Cut) []*cuts.Cut {
	limit := len(t.Members)/groupsPerCut + 5
	found = append(found, t.violated(limit, t.Pool, t.dropped)...)
	sets := t.separator.Clusters(mergeOrders, nearlyTight)
	for _, w := range t.rows {
		if w.cut.Branch {
			continue
		}
		if w.sets == nil {
			w.sets = w.cut.Sets()
		}
		sets = t.separator.AppendSetsOf(sets, w.sets, nearlyTight)
	}
	found = append(found, t.separator.Undirected(sets, eliminationOrders, limit/2)...)
	return append(appendViolatedSets(found, sets), t.separator.ZeroHalf(sets, eliminationOrders, limit)...)
}

func appendViolatedSets(found []*cuts.Cut, sets []support.Set) []*cuts.Cut {
	for _, set := range sets {
		if set.Leaving < 1-leastViolation {
			found = append(found, cuts.Subtour(set.Visits))
		}
	}
	return found
}

// violated returns the most violated of the given cuts.
func (r *Relaxation) violated(limit int, lists ...[]*cuts.Cut) []*cuts.Cut {
	type scored struct {
		cut       *cuts.Cut
		violation float64
	}
	var all []scored
	for _, list := range lists {
		for _, c := range list {
			if r.inLP[c.Key] {
				continue
			}
			if violation := r.separator.Violation(c); violation > leastViolation {
				all = append(all, scored{c, violation})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Compare(b.violation, a.violation) })
	var best []*cuts.Cut
	for _, s := range all[:min(limit, len(all))] {
		best = append(best, s.cut)
	}
	return best
}

// Binding lists the cuts that hold everywhere and bind in the last solution.
func (r *Relaxation) Binding() []*cuts.Cut {
	var binding []*cuts.Cut
	for _, c := range r.Cuts {
		if !c.Cut.Branch {
			binding = append(binding, c.Cut)
		}
	}
	return binding
}
