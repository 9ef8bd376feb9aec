package relax

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/cuts"
)

// Effort says how long Tighten goes on.
type Effort struct {
	// Rounds limits the rounds that look for {0,½}-cuts. Subtour cuts are always added.
	Rounds int
	// Cutting stops once the last Window rounds have closed less than this Share of the gap.
	Window int
	Share  float64
	// Pool holds cuts from elsewhere to try first.
	Pool []*cuts.Cut
}

// Tighten adds cuts and columns and raises Lower, until the node is closed, the
// effort is spent or ctx ends. It reports false in the last case.
func (r *Relaxation) Tighten(ctx context.Context, e Effort) bool {
	var history []float64
	for round := 0; r.solve(ctx); round++ {
		var found []*cuts.Cut
		if !r.cutOff {
			found = r.separate(e, &history)
		}
		if cuts.Knob("log", 0) > 1 {
			fmt.Println(round, len(found), int(r.Objective()), r.Pivots(), r.Stats())
		}
		if len(found) == 0 || round%int(cuts.Knob("priceevery", 1)) == 0 {
			negative := r.price(ctx, false)
			if r.Closed() {
				return true
			}
			if len(found) > 0 {
				if round%int(cuts.Knob("ruleevery", 5)) == 4 {
					r.RuleOut()
				}
				r.trim(int(cuts.Knob("colage", 10)))
			}
			if r.addBest(negative) == 0 && len(found) == 0 {
				return true
			}
		} else {
			r.trim(int(cuts.Knob("colage", 10)))
		}
		for _, c := range found {
			r.addCut(c, basic)
		}
	}
	return false
}

// separate returns violated cuts that the LP lacks. history has the objective at each round of {0,½}-cuts.
func (r *Relaxation) separate(e Effort, history *[]float64) []*cuts.Cut {
	spent := e.spent(append(*history, r.Objective()), float64(r.Upper))
	if spent && e.Rounds > 0 && r.fractional() {
		*history = append(*history, make([]float64, e.Rounds)...)
		return nil
	}
	r.separator.SetPoint(r.point)
	var found []*cuts.Cut
	if n := len(*history); spent || n%int(cuts.Knob("flowevery", 1)) == 0 || !r.fractional() {
		found = r.separator.Subtours()
	}
	if !spent && (len(*history) > 0 || len(found) <= int(cuts.Knob("few", 0.03)*float64(len(r.Members)))) {
		*history = append(*history, r.Objective())
		found = r.appendParityCuts(found, e.Pool)
	} else if len(found) > 0 {
		if n := int(cuts.Knob("nested", 1)); n > 0 {
			for _, set := range r.separator.Clusters(n, cuts.Knob("nestedlimit", 0.9)) {
				found = append(found, cuts.Subtour(set.Visits))
			}
		}
		if cuts.Knob("subpool", 1) > 0 {
			found = append(found, r.violated(len(r.Members), r.dropped)...)
		}
	}
	return slices.DeleteFunc(found, func(c *cuts.Cut) bool { return r.inLP[c.Key] })
}

func (e Effort) spent(history []float64, upper float64) bool {
	last := len(history) - 1
	if last >= e.Rounds {
		return true
	}
	return last >= e.Window && history[last]-history[last-e.Window] < e.Share*(upper-history[last])
}

// Certify raises Lower to the LP's value where there is no matrix, by searching for all legs.
func (r *Relaxation) Certify(ctx context.Context) {
	for r.matrix == nil && r.addBest(r.price(ctx, true)) > 0 && r.Tighten(ctx, Effort{}) {
		// Another search of all legs is not worth the last hundredth of the gap.
		if r.Objective()-float64(r.Lower) < 0.01*float64(r.Upper-r.Lower) {
			return
		}
	}
}

func (r *Relaxation) fractional() bool {
	return slices.ContainsFunc(r.point, func(a cuts.Arc) bool { return isFractional(a.Value) })
}

func isFractional(value float64) bool { return value > 1e-5 && value < 1-1e-5 }

func (r *Relaxation) appendParityCuts(found, pool []*cuts.Cut) []*cuts.Cut {
	limit := int(cuts.Knob("cuts", 0.125)*float64(len(r.Members))) + 5
	found = append(found, r.violated(limit, pool, r.dropped)...)
	slack := 1 + cuts.Knob("slack", 0.45)
	sets := r.separator.Clusters(int(cuts.Knob("orders", 4)), slack)
	sets = r.appendSetsOfRows(sets, slack)
	if cuts.Knob("clustersub", 1) > 0 {
		for _, set := range sets {
			if set.Leaving < 0.95 {
				found = append(found, cuts.Subtour(set.Visits))
			}
		}
	}
	return append(found, r.separator.ZeroHalf(sets, int(cuts.Knob("zorders", 2)), limit)...)
}

func (r *Relaxation) appendSetsOfRows(sets []cuts.Set, limit float64) []cuts.Set {
	for _, w := range r.rows {
		if w.cut.Branch {
			continue
		}
		if w.sets == nil {
			w.sets = w.cut.Sets()
		}
		sets = r.separator.AppendSetsOf(sets, w.sets, limit)
	}
	return sets
}

// violated returns the most violated of the given cuts.
func (r *Relaxation) violated(limit int, lists ...[]*cuts.Cut) []*cuts.Cut {
	type scored struct {
		cut       *cuts.Cut
		violation float64
	}
	var all []scored
	least := cuts.Knob("poolviol", 0.1)
	for _, list := range lists {
		for _, c := range list {
			if r.inLP[c.Key] {
				continue
			}
			if violation := r.separator.Violation(c); violation > least {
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

// trim drops the cuts that have been slack for a while, and all but the most promising idle columns.
func (r *Relaxation) trim(colAge int) {
	var idle []float64
	for j := range r.columns {
		c := &r.columns[j]
		if v := r.lp.Column(j); r.lp.BasisOf(v).Basic {
			c.age = 0
		} else {
			idle, c.age = append(idle, r.lp.Reduced(v)), min(c.age+1, 100)
		}
	}
	dearest := float64(r.Upper) / r.unit
	if keep := int(cuts.Knob("idle", 3) * float64(len(r.Members))); len(idle) > keep {
		slices.Sort(idle)
		dearest = max(idle[keep], 1e-3)
	}
	maxAge := int(cuts.Knob("age", 1))
	for i, w := range r.rows {
		if w.age++; !r.lp.BasisOf(r.rowVar(i)).Basic {
			w.age, w.served = 0, true
		}
	}
	r.remove(func(i int) bool {
		w := r.rows[i]
		if w.cut.Branch || w.age < maxAge || w.age < maxAge+int(cuts.Knob("tightage", 2)) && r.lp.Value(r.rowVar(i))-w.side < 1e-6 {
			return false
		}
		if w.served {
			r.dropped = append(r.dropped, w.cut)
		}
		return true
	}, func(j int) bool { return int(r.columns[j].age) >= colAge && r.lp.Reduced(r.lp.Column(j)) > dearest })
	if keep := int(cuts.Knob("dropped", 3) * float64(len(r.Members))); len(r.dropped) > keep {
		r.dropped = r.dropped[len(r.dropped)-keep:]
	}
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

// Stats is temporary.
func (r *Relaxation) Stats() string {
	open := 0
	if r.open != nil {
		open = len(r.open.heads)
	}
	return fmt.Sprintf("rows %d cols %d open %d support %d %s", len(r.rows), len(r.columns), open, len(r.point), r.lp.Stats())
}
