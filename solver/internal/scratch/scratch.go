// Package scratch resizes scratch slices without allocating, once they are large enough.
package scratch

import "slices"

// Stale returns a slice of n elements whose values are left over from earlier use.
func Stale[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Zeroed returns a slice of n zeros.
func Zeroed[T any](s []T, n int) []T {
	s = Stale(s, n)
	clear(s)
	return s
}
