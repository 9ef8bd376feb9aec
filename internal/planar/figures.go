package planar

// Figures measure each stage on one instance. A pointer is nil where the instance is too large to count.
type Figures struct {
	NormalForm    NormalFigures        `json:"normal_form"`
	Canonical     CanonicalFigures     `json:"canonical"`
	Cactus        CactusFigures        `json:"cactus"`
	Pieces        PieceFigures         `json:"pieces"`
	Decomposition DecompositionFigures `json:"decomposition"`
	Family        FamilyFigures        `json:"family"`
}

// NormalFigures describe the graph after the paper's preprocessing.
type NormalFigures struct {
	// EdgesKept are the input's edges that lie on a shortest path between stops.
	EdgesKept int `json:"edges_kept"`
	Vertices  int `json:"vertices"`
	Arcs      int `json:"arcs"`
}

// CanonicalFigures describe the canonical instance.
type CanonicalFigures struct {
	Paths       int  `json:"paths"`
	WidestBunch int  `json:"widest_bunch"`
	Crossings   *int `json:"crossings,omitempty"`
	// Vertices is the size of the graph with all of its grids, whether or not that is built.
	Vertices int64 `json:"vertices"`
}

// CactusFigures describe how the tour was uncrossed.
type CactusFigures struct {
	CrossingsBefore int `json:"crossings_before"`
	Steps           int `json:"steps"`
	Crossings       int `json:"crossings"`
}

// PieceFigures describe how the cactuslike tour splits.
type PieceFigures struct {
	Count int `json:"count"`
	// Bound is 27k.
	Bound        int  `json:"bound"`
	TwistedPairs int  `json:"twisted_pairs"`
	Candidates   *int `json:"candidates,omitempty"`
}

// DecompositionFigures describe H^× and its sphere-cut decomposition.
type DecompositionFigures struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
	// Width is the branchwidth of H^×, and TheoremWidth the most that the proof allows.
	Width        int `json:"width"`
	TheoremWidth int `json:"theorem_width"`
	// Sections counts the different sets of two or more stops that nooses cut off.
	Sections int `json:"sections"`
	// MostRuns and MostTouched are the largest, over the nooses, of the stretches
	// of the tour that one encloses and of the pieces that it touches.
	MostRuns    int `json:"most_runs"`
	MostTouched int `json:"most_touched"`
}

// FamilyFigures describe the noose family of D alone, for each length until it is complete or large.
type FamilyFigures struct {
	// CompleteAt is a noose length at which it has every set.
	CompleteAt int         `json:"complete_at"`
	Lengths    []FamilyRow `json:"lengths"`
}

// FamilyRow is the family for one noose length.
type FamilyRow struct {
	NooseLength int `json:"noose_length"`
	Sets        int `json:"sets"`
	// Sections counts those of the decomposition that are among the sets.
	Sections int `json:"sections"`
}
