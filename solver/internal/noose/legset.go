package noose

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// maxRoom is the largest room, once scaled down to fit a state.
const maxRoom = 1 << 26

// A legSet is the legs that a tour may use. The slack of a set of legs is the
// sum of their slacks and of dual × excess over the rows that they over-fill.
// Only tours whose slack is at most room are of interest.
type legSet struct {
	groups int
	legs   []leg
	at     [][]int32 // the legs of each group
	rows   []row
	room   int32
	// plain means that the legs use one visit of each group, and undirected that each leg runs both ways.
	plain, undirected bool
}

type leg struct {
	from, to           instance.Visit
	tail, head         int32 // groups
	tailPick, headPick uint8
	slack              int32
	value              float32
	cost               graph.Cost
	tie                uint64
	terms              []term
}

type row struct{ least, dual int32 }

type term struct{ row, coef int32 }

func (l *leg) across(g int32) int32 { return l.tail ^ l.head ^ g }

// newLegSet returns a legSet without legs, rows or room, in which every tour is of interest.
func newLegSet(group []int32, undirected bool) *legSet {
	return &legSet{groups: int(slices.Max(group)) + 1, undirected: undirected}
}

func newLeg(group []int32, from, to instance.Visit, cost graph.Cost) leg {
	return leg{from: from, to: to, tail: group[from], head: group[to], cost: cost, tie: tieWeight(from, to)}
}

// tieWeight scrambles two visits into 47 bits, so that a tour's sum cannot wrap.
func tieWeight(u, v instance.Visit) uint64 {
	x := uint64(min(u, v))<<32 | uint64(max(u, v))
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return (x ^ x>>31) >> 17
}

// listLegs fills at.
func (n *legSet) listLegs() {
	degree := make([]int32, n.groups)
	for i := range n.legs {
		degree[n.legs[i].tail]++
		degree[n.legs[i].head]++
	}
	n.at = make([][]int32, n.groups)
	block := make([]int32, 2*len(n.legs))
	for g, d := range degree {
		n.at[g], block = block[:0:d], block[d:]
	}
	for i := range n.legs {
		l := &n.legs[i]
		n.at[l.tail], n.at[l.head] = append(n.at[l.tail], int32(i)), append(n.at[l.head], int32(i))
	}
}

// seal makes the legSet ready once its legs are there. It reports false if a group has too many visits in use.
func (n *legSet) seal() bool {
	n.listLegs()
	n.plain = true
	var visits []instance.Visit
	for g, legs := range n.at {
		visits = visits[:0]
		for _, i := range legs {
			visit, pick := n.legs[i].from, &n.legs[i].tailPick
			if n.legs[i].tail != int32(g) {
				visit, pick = n.legs[i].to, &n.legs[i].headPick
			}
			if !slices.Contains(visits, visit) {
				visits = append(visits, visit)
			}
			*pick = uint8(slices.Index(visits, visit))
		}
		if len(visits) > maxPicks {
			return false
		}
		n.plain = n.plain && len(visits) <= 1
	}
	return true
}

// neighbours lists for each group those that it shares a leg with.
func (n *legSet) neighbours() [][]int32 {
	lists, seenBy := make([][]int32, n.groups), make([]int32, n.groups)
	block := make([]int32, 0, 2*len(n.legs))
	for g, legs := range n.at {
		for _, i := range legs {
			if other := n.legs[i].across(int32(g)); seenBy[other] != int32(g+1) {
				seenBy[other], block = int32(g+1), append(block, other)
			}
		}
		lists[g], block = slices.Clip(block), block[len(block):]
	}
	return lists
}
