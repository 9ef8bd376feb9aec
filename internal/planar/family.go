package planar

import (
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/planar/internal/family"
)

// Family holds the sets of stops that the dynamic program may use (Lemma 5.18).
type Family struct {
	// Complete means that every set belongs, so the program's answer is proved.
	// The theorem's family is complete up to about 1,470 stops, so at any size that can run.
	Complete bool
	// Sets have bit i for stop i, and are in ascending order. They include the
	// empty set and each set's complement. They are nil where the family is known to be complete without a list.
	Sets []uint64
	// NooseLength is the length that was used, and Tries the number of guesses made.
	NooseLength int
	Tries       int64
}

// Limits choose a family.
type Limits struct {
	// Length is the most vertices on a noose, and Guesses the most pieces beside
	// the tree D. A Length of 0 and negative Guesses stand for the theorem's values.
	Length, Guesses int
	// Enumerate asks for the list even if the length alone shows that it is complete.
	Enumerate bool
}

// NooseFamily enumerates the sets that short nooses cut off. The input, of k stops, is built only if needed.
// When ctx ends the error is ctx's, and the family has the sets found until then.
func NooseFamily(ctx context.Context, k int, build func() (Input, error), limits Limits) (Family, error) {
	length, guesses := limits.Length, limits.Guesses
	if length <= 0 {
		length = TheoremLength(k)
	}
	if guesses < 0 {
		guesses = piecesPerVertex * length
	}
	if length >= k/2 && !limits.Enumerate {
		// In D alone, one visit to f_t cuts off terminal t, and one side of any noose has at most k/2.
		return Family{Complete: true, NooseLength: length, Tries: 1}, nil
	}
	if k > family.MaxTerminals {
		return Family{}, fault.New(fault.ErrLimit, "the noose family is listed for at most %d stops, and there are %d", family.MaxTerminals, k)
	}
	input, err := build()
	if err != nil {
		return Family{}, err
	}
	c, tree, err := prepare(ctx, input)
	if err != nil {
		return Family{}, err
	}
	found, err := family.Enumerate(ctx, c, tree, min(length, k), guesses)
	if errors.Is(err, family.ErrTooLarge) {
		err = fault.New(fault.ErrLimit, "listing the nooses of length %d takes over %d sets; give a smaller Nooses.Length", length, family.MaxSets)
	}
	return Family{Complete: found.Complete(k), Sets: found.Sets, NooseLength: length, Tries: found.Tries}, err
}
