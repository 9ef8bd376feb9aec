package prooffile

// WalkVersion is the version of a proof in the graphical model.
const WalkVersion = 2

// Walk proves that no closed walk costs less than the cost that its Reductions settle,
// plus Bound times Unit. Nodes, arcs and requirements keep their numbers throughout.
type Walk struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Legs states a tour of stops as a covering problem. It is nil if the question was one already.
	Legs *Legs `json:"legs,omitempty"`
	// Size is the problem's number of nodes, arcs and requirements.
	Size       [3]int      `json:"size"`
	Reductions []Reduction `json:"reductions"`
	// Unit divides the cost of each arc that is left, which is then rounded down.
	Unit  int64 `json:"unit"`
	Bound int64 `json:"bound"`
	// Resolution is the step to which the solver claims that its tour meets the bound. The bound does not rest on it.
	Resolution int64 `json:"resolution"`
	// Reverse, if not empty, pairs each arc with its opposite. Each row then stands for itself plus its mirror image.
	Reverse [][2]int32 `json:"reverse,omitempty"`
	Rows    []Row      `json:"rows"`
	// Nodes lists the tree in preorder.
	Nodes []WalkNode `json:"nodes"`
}

// Legs is a digraph on the visits in which no leg is cheaper than the shortest path.
type Legs struct {
	// Arcs each have a tail, a head and a cost.
	Arcs [][3]int64 `json:"arcs"`
	// Once lists the stops through which no such path may lead.
	Once []int32 `json:"once,omitempty"`
}

// Reduction is one step that makes the problem smaller. One field is set.
type Reduction struct {
	// Bypass names a node with one arc in and one arc out.
	Bypass []int32 `json:"bypass,omitempty"`
	// Loop names a loop that every walk takes.
	Loop []int32 `json:"loop,omitempty"`
	// Chain lists the nodes of a two-way run of stops, with both ends.
	Chain []int32 `json:"chain,omitempty"`
}

// Row is an inequality that every walk satisfies. It has Classes, or else it is a sum.
type Row struct {
	// The sum counts the arcs that leave each of Sets, and those that meet each of Required.
	Sets     [][]int32 `json:"sets,omitempty"`
	Required []int32   `json:"required,omitempty"`
	// Halved adds the arcs that leave Odd, takes off those that enter it, and then halves and rounds up.
	Halved bool    `json:"halved,omitempty"`
	Odd    []int32 `json:"odd,omitempty"`
	// Classes lists the nodes of each class but the last, which has all others.
	// Table gives an arc's coefficient by the classes of its tail and head.
	Classes [][]int32 `json:"classes,omitempty"`
	Table   []int32   `json:"table,omitempty"`
	Side    int32     `json:"side"`
}

// WalkNode is split by Arcs, Set or Apart, or else its last Duals prove the bound.
type WalkNode struct {
	Duals []WalkDuals `json:"duals,omitempty"`
	// Arcs are taken, or Set is left, at most Times times in the first half and more often in the second.
	Arcs  []int32 `json:"arcs,omitempty"`
	Set   []int32 `json:"set,omitempty"`
	Times int32   `json:"times,omitempty"`
	// Apart has three parts: the walk leaves this set, or never comes to it, or stays inside it.
	Apart []int32 `json:"apart,omitempty"`
}

// WalkDuals are multipliers in units of 2^−Shift of a cost.
type WalkDuals struct {
	Shift uint `json:"shift"`
	// Potentials has one entry for each node that the reductions leave, or none at all.
	Potentials []int64 `json:"potentials,omitempty"`
	// Rows and Splits pair a multiplier with a place in Walk.Rows, or with the depth of a node above.
	Rows   [][2]int64 `json:"rows,omitempty"`
	Splits [][2]int64 `json:"splits,omitempty"`
}
