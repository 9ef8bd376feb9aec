// Package family enumerates the sets of terminals that short nooses cut off
// (Lemma 4.1), in the tree D with a few guessed pieces (Claim 5.22).
package family

import (
	"context"
	"maps"
	"slices"

	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
)

// Set has bit t for terminal t.
type Set = uint64

const (
	// MaxTerminals is how many terminals a Set can hold.
	MaxTerminals = 64
	// MaxSets bounds the memory of an enumeration.
	MaxSets = 1 << 22
)

// All returns the set of k terminals.
func All(k int) Set { return 1<<k - 1 }

// Family is the outcome of an enumeration.
type Family struct {
	// Sets are in ascending order. They include the empty set, and each set's complement.
	Sets []Set
	// Tries counts the guesses that were made, that of no piece included.
	Tries int64
}

// Complete reports whether the family has every set of k terminals.
func (f *Family) Complete(k int) bool { return complete(len(f.Sets), k) }

func complete(sets, k int) bool { return Set(sets-1) == All(k) }

type guesser struct {
	ctx    context.Context
	c      *canonical.Instance
	tree   *contracted.Tree
	length int

	candidates []pieces.Piece
	found      map[Set]bool
	tries      int64
}

// Enumerate tries D alone, then with one guessed piece, and so on up to guesses.
// It stops as soon as it has every set. With an error it returns what it had found.
func Enumerate(ctx context.Context, c *canonical.Instance, tree *contracted.Tree, length, guesses int) (*Family, error) {
	g := &guesser{ctx: ctx, c: c, tree: tree, length: length, found: map[Set]bool{}}
	err := g.try(nil)
	if err == nil && guesses > 0 && !g.done() {
		err = g.listCandidates()
	}
	for count := 1; count <= min(guesses, len(g.candidates)) && err == nil && !g.done(); count++ {
		err = g.guess(make([]pieces.Piece, 0, count), g.candidates)
	}
	return &Family{slices.Sorted(maps.Keys(g.found)), g.tries}, err
}

func (g *guesser) done() bool { return complete(len(g.found), g.c.Terminals()) }

// listCandidates leaves out those that would add nothing. A piece acts on the
// nooses only by merging the vertices at which it crosses D. So unless it could
// be twisted, it must cross D twice, and be the shortest candidate that crosses D there.
func (g *guesser) listCandidates() error {
	candidates, onTree := pieces.NewCandidates(g.c), make([]int, g.c.NumEdges())
	for _, arc := range g.tree.Arcs {
		onTree[arc] = 1
	}
	for _, p := range g.c.Pairs() {
		if err := g.ctx.Err(); err != nil {
			return err
		}
		ends, cutsBefore := candidates.Ends(p), []int{0}
		for step, arc := range g.c.Path(p) {
			cutsBefore = append(cutsBefore, cutsBefore[step]+onTree[arc])
		}
		cuts := func(i, j int) int { return cutsBefore[ends[j].Step] - cutsBefore[ends[i].Step] }
		for j, to := range ends {
			for i, from := range ends[:j] {
				piece := pieces.Piece{From: from, To: to}
				if cuts(i, j) >= 2 && cuts(i, i+1) > 0 && cuts(j-1, j) > 0 || len(piece.Twists(g.c)) > 0 {
					g.candidates = append(g.candidates, piece)
				}
			}
		}
		if len(g.candidates) > MaxSets {
			return ErrTooLarge
		}
	}
	return nil
}

// guess fills chosen to its capacity in every way that could be part of one tour.
func (g *guesser) guess(chosen, rest []pieces.Piece) error {
	if len(chosen) == cap(chosen) {
		return g.try(chosen)
	}
	for i, piece := range rest {
		if err := g.ctx.Err(); err != nil || g.done() {
			return err
		}
		if slices.ContainsFunc(chosen, func(other pieces.Piece) bool { return !pieces.Compatible(g.c, piece, other) }) {
			continue
		}
		if err := g.guess(append(chosen, piece), rest[i+1:]); err != nil {
			return err
		}
	}
	return nil
}

func (g *guesser) try(chosen []pieces.Piece) error {
	g.tries++
	h, err := contracted.New(g.c, g.tree, chosen)
	if err != nil {
		return err
	}
	sets, err := Nooses(g.ctx, h.Rotation, g.c.Terminals(), g.length)
	if err != nil {
		return err
	}
	for _, s := range sets {
		g.found[s] = true
	}
	if len(g.found) > MaxSets {
		return ErrTooLarge
	}
	return nil
}
