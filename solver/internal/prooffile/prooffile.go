// Package prooffile is the layout of a proof, as JSON. docs/proofs.md says what it means.
package prooffile

// Format and Version name the layout.
const (
	Format  = "graphtsp-proof"
	Version = 1
)

// File proves that no tour costs less than Bound, once each leg is divided by Unit and rounded down.
type File struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Stops   int    `json:"stops"`
	Visits  int    `json:"visits"`
	Unit    int64  `json:"unit"`
	Bound   int64  `json:"bound"`
	// Edges means that a leg and its reverse count as one.
	Edges bool  `json:"edges"`
	Cuts  []Cut `json:"cuts"`
	// Nodes lists the tree in preorder: a split node, all below its first half, all below its second.
	Nodes []Node `json:"nodes"`
}

// Cut is a row that every tour satisfies.
type Cut struct {
	Sets  [][]int32 `json:"sets"`
	Tails []int32   `json:"tails,omitempty"`
	Heads []int32   `json:"heads,omitempty"`
}

// Node is split by Leg or by Set, or else its last Duals prove the bound.
type Node struct {
	Duals []Duals `json:"duals,omitempty"`
	// Leg is left out in the first half and taken in the second.
	Leg []int32 `json:"leg,omitempty"`
	// Set is left at most Times times in the first half, and more often in the second.
	Set   []int32 `json:"set,omitempty"`
	Times int     `json:"times,omitempty"`
}

// Duals are multipliers in units of 2^−Shift of a cost.
type Duals struct {
	Shift uint    `json:"shift"`
	Tail  []int64 `json:"tail"`
	Head  []int64 `json:"head"`
	// Cuts and Splits pair a multiplier with a place in File.Cuts, or with the depth of a node above.
	Cuts   [][2]int64 `json:"cuts,omitempty"`
	Splits [][2]int64 `json:"splits,omitempty"`
	// Base is the bound that they give before reduced costs.
	Base int64 `json:"base"`
}
