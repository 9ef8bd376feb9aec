package labels

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// urgentGroups is how many of the nearest deadlines are checked one by one.
const urgentGroups = 4

// outlook is what lies ahead of the label that is being extended.
type outlook struct {
	// byDeadline lists the groups but the depot. entry is the least time of a leg into each.
	byDeadline []int32
	entry      []day.Time
	// cutsAt lists the cuts that hold each node.
	cutsAt [][]int32

	// prizes adds up those of the groups and cuts that have yet to be entered. owed has each cut's part.
	prizes int64
	owed   []int64
	// left lists the unvisited groups by deadline, and beginBy when each must begin if it comes next.
	left    []int32
	beginBy []day.Time
}

func (s *search) prepareOutlook() {
	s.entry, s.beginBy = slices.Repeat([]day.Time{day.Never}, s.Groups()), make([]day.Time, s.Groups())
	for u := range instance.Visit(s.Visits()) {
		for v, cost := range s.Row(u) {
			if g := s.Group[v]; cost < graph.NoCost {
				s.entry[g] = min(s.entry[g], s.Duration(u, instance.Visit(v)))
			}
		}
	}
	for g := int32(1); int(g) < s.Groups(); g++ {
		s.byDeadline = append(s.byDeadline, g)
	}
	slices.SortStableFunc(s.byDeadline, func(g, h int32) int { return cmp.Compare(s.Latest[g], s.Latest[h]) })
	s.cutsAt, s.owed = make([][]int32, len(s.Nodes)), make([]int64, len(s.Cuts))
	for i, cut := range s.Cuts {
		for v := range cut.Nodes.All() {
			s.cutsAt[v] = append(s.cutsAt[v], int32(i))
		}
	}
}

func (s *search) look(visited day.Set) {
	s.prizes, s.left = s.Prize[0], s.left[:0]
	for i := range s.Cuts {
		s.owed[i] = 0
		if cut := &s.Cuts[i]; cut.IsAhead(visited) {
			s.owed[i] = cut.Prize
			s.prizes += cut.Prize
		}
	}
	// All groups up to any deadline must be entered by then. The next one has been already.
	work, slack := day.Time(0), day.Never
	for _, g := range s.byDeadline {
		if !visited.Has(g) {
			s.left, s.prizes = append(s.left, g), s.prizes+s.Prize[g]
			s.beginBy[g] = slack
			work += s.entry[g]
			slack = min(slack, s.Latest[g]-work)
		}
	}
	slack = s.Latest[0] - work - s.entry[0]
	for _, g := range slices.Backward(s.left) {
		slack = min(slack, s.Latest[g]-work)
		s.beginBy[g] = min(s.beginBy[g], slack+s.entry[g])
		work -= s.entry[g]
	}
}

// leavesTime is false if beginning group g next, at this time, makes some other group late.
func (s *search) leavesTime(g int32, time day.Time) bool {
	for _, h := range s.left[:min(urgentGroups, len(s.left))] {
		if h != g && time+s.Least[g][h] > s.Latest[h] {
			return false
		}
	}
	return time <= s.beginBy[g]
}

// toEarn is the part of a bound that depends on where and when a label ends. A cut round that node need not be entered again.
func (s *search) toEarn(node int32, time day.Time) int64 {
	part := -s.Potential[node] - s.TimeLeft(time)
	for _, i := range s.cutsAt[node] {
		part -= s.owed[i]
	}
	return part
}
