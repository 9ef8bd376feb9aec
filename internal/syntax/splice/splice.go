// Package splice edits a file by offsets into its original bytes.
package splice

import (
	"cmp"
	"slices"
)

type edit struct {
	start, end int
	text       string
}

// Edits is a list of changes that do not overlap. The zero value is empty.
type Edits struct{ list []edit }

// Replace puts text in place of the bytes from start up to end.
func (e *Edits) Replace(start, end int, text string) {
	e.list = append(e.list, edit{start, end, text})
}

// Insert puts text before the byte at offset. Insertions at one offset keep their order.
func (e *Edits) Insert(offset int, text string) { e.Replace(offset, offset, text) }

// Delete removes the bytes from start up to end.
func (e *Edits) Delete(start, end int) { e.Replace(start, end, "") }

// Apply returns a copy of src with the changes made.
func (e *Edits) Apply(src []byte) []byte {
	slices.SortStableFunc(e.list, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	size := len(src)
	for _, c := range e.list {
		size += len(c.text) - (c.end - c.start)
	}
	out, done := make([]byte, 0, size), 0
	for _, c := range e.list {
		out = append(append(out, src[done:c.start]...), c.text...)
		done = c.end
	}
	return append(out, src[done:]...)
}
