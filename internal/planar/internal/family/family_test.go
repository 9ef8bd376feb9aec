package family

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
	"github.com/graphtsp/graphtsp/internal/planar/planartest"
)

// randomTree has k terminal edges, and then paths of two edges, so that a noose can cross each.
func randomTree(rng *rand.Rand, k, paths int) *embed.Rotation {
	g, long := &embed.EdgeList{Nodes: k + paths + 1}, [][2]graph.Node{}
	for _, v := range rng.Perm(k + paths) {
		if ends := [2]graph.Node{graph.Node(rng.IntN(v + 1)), graph.Node(v + 1)}; g.NumEdges() < k {
			g.AddEdge(ends[0], ends[1])
		} else {
			long = append(long, ends)
		}
	}
	for _, ends := range long {
		middle := g.AddNode()
		g.AddEdge(ends[0], middle)
		g.AddEdge(middle, ends[1])
	}
	r, _ := embed.Planar(g)
	return r
}

// Lemma 4.1, against every way to put the edges of a tree inside or outside.
func TestNoosesOfATreeMatchExhaustiveSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		k, length := 2+rng.IntN(6), 1+rng.IntN(3)
		r := randomTree(rng, k, rng.IntN(4))
		var want []Set
		for inside := range Set(1) << r.NumEdges() {
			changes, total := make([]int, r.NumNodes()), 0
			for d := range graph.Dart(2 * r.NumEdges()) {
				change := int(inside>>d.Edge()^inside>>r.Next(d).Edge()) & 1
				changes[r.Tail(d)], total = changes[r.Tail(d)]+change, total+change
			}
			if slices.Max(changes) <= 2 && total <= 2*length {
				want = append(want, inside&All(k))
			}
		}
		slices.Sort(want)
		if got := planartest.Must(Nooses(t.Context(), r, k, length)); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("%d terminals, length %d: got %v, want %v", k, length, got, want)
		}
	}
}

func TestDAloneGivesEverySetAtHalfOfK(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for k := 2; k <= 14; k++ {
		c := planartest.Instance(t, rng, 6, k)
		f := planartest.Must(Enumerate(t.Context(), c, planartest.Must(contracted.NewTree(c.Form)), k/2, 100))
		if len(f.Sets) != 1<<k || !f.Complete(k) || f.Tries != 1 {
			t.Errorf("%d terminals: %d sets after %d tries", k, len(f.Sets), f.Tries)
		}
	}
}

// tour is a cactuslike tour of a random instance, with its graph H^×.
type tour struct {
	c      *canonical.Instance
	tree   *contracted.Tree
	pieces []pieces.Piece
	h      *contracted.Graph
}

func randomTour(t *testing.T, rng *rand.Rand, side, k int) tour {
	c := planartest.Instance(t, rng, side, k)
	w, _, err := cactus.Uncross(t.Context(), c, cactus.Lift(c, rng.Perm(k)))
	if err != nil {
		t.Fatal(err)
	}
	tree, split := planartest.Must(contracted.NewTree(c.Form)), pieces.Split(c, w)
	if rng.IntN(2) == 0 {
		wind(rng, c, tree)
	}
	return tour{c, tree, split, planartest.Must(contracted.New(c, tree, split))}
}

// wind swaps D for a random tree in the dual. The lemmas hold for any, and a winding one makes the pieces matter.
func wind(rng *rand.Rand, c *canonical.Instance, tree *contracted.Tree) {
	seen := map[graph.Node]bool{}
	var visit func(face graph.Node) bool
	visit = func(face graph.Node) bool {
		seen[face] = true
		darts, needed := slices.Collect(tree.Dual.Around(face)), slices.Contains(tree.Faces, face)
		for _, i := range rng.Perm(len(darts)) {
			if d := darts[i]; d.Edge() < c.Departure(0) && !seen[tree.Dual.Head(d)] && visit(tree.Dual.Head(d)) {
				tree.Arcs, needed = append(tree.Arcs, d.Edge()), true
			}
		}
		return needed
	}
	tree.Arcs = nil
	visit(tree.Faces[0])
}

// touched lists the pieces against the tour's order, which must not matter.
func (w tour) touched(vertices []graph.Node) (guess []pieces.Piece) {
	for _, i := range slices.Backward(w.h.Touched(vertices)) {
		guess = append(guess, w.pieces[i])
	}
	return guess
}

func (w tour) sets(t *testing.T, guess []pieces.Piece, length int) []Set {
	return planartest.Must(Nooses(t.Context(), planartest.Must(contracted.New(w.c, w.tree, guess)).Rotation, w.c.Terminals(), length))
}

// Claim 5.22.
func TestEachSectionIsFoundFromDAndThePiecesThatItsNooseTouches(t *testing.T) {
	rng, selective := rand.New(rand.NewPCG(3, 3)), 0
	for range 15 {
		k := 10 + rng.IntN(4)
		w := randomTour(t, rng, 5+rng.IntN(4), k)
		candidates, d := pieces.NewCandidates(w.c), planartest.Must(spherecut.Decompose(t.Context(), w.h.Rotation))
		for i, section := range contracted.Sections(d, k) {
			if len(section) < 2 || len(section) == k {
				continue
			}
			var set Set
			for _, terminal := range section {
				set |= 1 << terminal
			}
			vertices := d.Nodes[i].Vertices(w.h.Rotation)
			guess := w.touched(vertices)
			if slices.ContainsFunc(guess, func(b pieces.Piece) bool { return !candidates.Has(b) }) {
				t.Fatalf("not all of %v are candidates", guess)
			}
			sets := w.sets(t, guess, len(vertices))
			if !slices.Contains(sets, set) {
				t.Fatalf("%v is not among the %d sets of its %d pieces", section, len(sets), len(guess))
			}
			if len(sets) < 1<<k/4 {
				selective++
			}
		}
	}
	if selective < 50 {
		t.Errorf("only %d families held under a quarter of all sets", selective)
	}
}

// inside floods the edges from terminal edge 0 without passing the corners of a noose.
func inside(r *embed.Rotation, k int, noose []graph.Dart) (set Set) {
	seen := map[graph.Edge]bool{}
	for stack := []graph.Dart{0}; len(stack) > 0; {
		d := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[d.Edge()] {
			continue
		}
		if seen[d.Edge()] = true; int(d.Edge()) < k {
			set |= 1 << d.Edge()
		}
		for _, at := range []graph.Dart{d, d.Rev()} {
			if !slices.Contains(noose, at) {
				stack = append(stack, r.Next(at))
			}
			if !slices.Contains(noose, r.Prev(at)) {
				stack = append(stack, r.Prev(at))
			}
		}
	}
	return set
}

// This takes every noose through two vertices and two faces, not only the
// ratcatcher's. It keeps a part of the tour only, which leaves room for many more of them.
func TestEveryShortNooseIsFoundAndSomeNeedTheirPieces(t *testing.T) {
	rng, needed := rand.New(rand.NewPCG(5, 5)), 0
	for range 40 {
		w := randomTour(t, rng, 6, 10+rng.IntN(20))
		w.pieces = slices.DeleteFunc(w.pieces, func(pieces.Piece) bool { return rng.IntN(4) > 0 })
		w.h = planartest.Must(contracted.New(w.c, w.tree, w.pieces))
		r, alone := w.h.Rotation, w.sets(t, nil, 2)
		faces, passages := r.Faces().Of, map[[2]int32][][]graph.Dart{}
		for in := range graph.Dart(len(faces)) {
			for out := range r.Around(r.Tail(in)) {
				between := [2]int32{faces[in], faces[out]}
				for _, other := range passages[between] {
					set := inside(r, w.c.Terminals(), append([]graph.Dart{in, out}, other...))
					if _, plain := slices.BinarySearch(alone, set); plain || r.Tail(other[0]) == r.Tail(in) {
						continue
					}
					if needed++; !slices.Contains(w.sets(t, w.touched([]graph.Node{r.Tail(in), r.Tail(other[0])}), 2), set) {
						t.Fatalf("the set %b is missing", set)
					}
				}
				if faces[in] < faces[out] {
					passages[between] = append(passages[between], []graph.Dart{in, out})
				}
			}
		}
	}
	if needed < 5 {
		t.Errorf("only %d nooses needed their pieces", needed)
	}
}

func TestLeavingOutCandidatesLosesNoSet(t *testing.T) {
	rng, grew := rand.New(rand.NewPCG(4, 4)), 0
	for range 6 {
		w := randomTour(t, rng, 4, 5)
		want, candidates := w.sets(t, nil, 1), pieces.NewCandidates(w.c)
		alone := len(want)
		for _, p := range w.c.Pairs() {
			for j, to := range candidates.Ends(p) {
				for _, from := range candidates.Ends(p)[:j] {
					want = append(want, w.sets(t, []pieces.Piece{{From: from, To: to}}, 1)...)
				}
			}
		}
		slices.Sort(want)
		f := planartest.Must(Enumerate(t.Context(), w.c, w.tree, 1, 1))
		if !slices.Equal(f.Sets, slices.Compact(want)) {
			t.Fatalf("got %v, want %v", f.Sets, want)
		}
		grew += len(f.Sets) - alone
	}
	if grew == 0 {
		t.Error("no guess added a set")
	}
}

func TestEnoughGuessesGiveTheSetsOfATour(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 10 {
		w := randomTour(t, rng, 4, 4)
		f := planartest.Must(Enumerate(t.Context(), w.c, w.tree, 1, 2))
		for i, a := range w.pieces {
			for _, b := range w.pieces[:i] {
				if slices.ContainsFunc(w.sets(t, []pieces.Piece{a, b}, 1), func(s Set) bool { return !slices.Contains(f.Sets, s) }) {
					t.Fatalf("a set of %v and %v is missing", a, b)
				}
			}
		}
	}
}

// The star at each end of a path has three terminal edges. To cut off the outer two of one and
// the middle one of the other, a noose must have the path inside at one end and outside at the other.
func TestANooseMayCrossAPath(t *testing.T) {
	g := &embed.EdgeList{Nodes: 9}
	for leaf := range graph.Node(6) {
		g.AddEdge(6+leaf/3, leaf)
	}
	g.AddEdge(6, 8)
	g.AddEdge(8, 7)
	around := [][]graph.Dart{{1}, {3}, {5}, {7}, {9}, {11}, {12, 0, 2, 4}, {15, 6, 8, 10}, {13, 14}}
	r := planartest.Must(embed.NewRotation(g, func(v graph.Node) []graph.Dart { return around[v] }))
	for length, want := range map[int]bool{2: false, 3: true} {
		if got := slices.Contains(planartest.Must(Nooses(t.Context(), r, 6, length)), 0b010_101); got != want {
			t.Errorf("length %d: the set is listed: %v", length, got)
		}
	}
}

func newGuesser(t *testing.T, w tour) *guesser {
	g := &guesser{ctx: t.Context(), c: w.c, tree: w.tree, length: 1, found: map[Set]bool{}}
	if err := g.listCandidates(); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestEachCompatiblePairOfPiecesIsGuessed(t *testing.T) {
	rng, checked := rand.New(rand.NewPCG(7, 7)), 0
	for range 30 {
		w := randomTour(t, rng, 3, 5)
		candidates := newGuesser(t, w).candidates
		if len(candidates) > 25 {
			continue
		}
		pairs := 0
		for i, a := range candidates {
			for _, b := range candidates[:i] {
				if pieces.Compatible(w.c, a, b) {
					pairs++
				}
			}
		}
		f := planartest.Must(Enumerate(t.Context(), w.c, w.tree, 1, 2))
		if want := int64(1 + len(candidates) + pairs); !f.Complete(5) && f.Tries != want {
			t.Fatalf("%d guesses, want %d", f.Tries, want)
		}
		if !f.Complete(5) && pairs > 0 {
			checked++
		}
	}
	if checked == 0 {
		t.Errorf("only %d instances had pairs to guess", checked)
	}
}

func TestTwistedPiecesOfATourAreGuessedTogether(t *testing.T) {
	rng, twisted := rand.New(rand.NewPCG(8, 8)), 0
	for trial := 0; trial < 200 && twisted == 0; trial++ {
		w := randomTour(t, rng, 6, 6)
		for i, a := range w.pieces {
			j := slices.IndexFunc(w.pieces[:i], func(b pieces.Piece) bool { return pieces.Twisted(a, b) })
			if j < 0 || len(a.Twists(w.c)) == 0 {
				continue
			}
			g := newGuesser(t, w)
			pair := slices.DeleteFunc(g.candidates, func(c pieces.Piece) bool { return c != a && c != w.pieces[j] })
			if err := g.guess(make([]pieces.Piece, 0, 2), pair); err != nil || g.tries != 1 {
				t.Fatalf("%d of a twisted pair are candidates, and give %d guesses: %v", len(pair), g.tries, err)
			}
			twisted++
		}
	}
	if twisted == 0 {
		t.Errorf("only %d pairs were twisted", twisted)
	}
}
