package jsonscan

import (
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
)

// Slot is the place for annotations in one object.
type Slot struct {
	at     int  // after the last member that stays, or after the brace
	follow bool // a member stays, so a comma is needed
	cuts   []span
}

type span struct{ start, end int }

// Slot reads an object as Object does, and returns the place for its
// annotations. Member is called for the annotations that it already has, too.
func (s *Scanner) Slot(member func(name string)) Slot {
	s.next()
	slot := Slot{at: s.pos + 1}
	before, leading := slot.at, false
	s.sequence(Object, '}', func() {
		start := s.pos
		name := s.memberName()
		s.readOrSkip(func() { member(name) })
		if leading {
			// The annotation before had no comma in front to take along, so it takes the one behind.
			slot.cuts[len(slot.cuts)-1].end, before = start, start
		}
		ours := strings.HasPrefix(name, formats.Prefix)
		if ours {
			slot.cuts = append(slot.cuts, span{before, s.pos})
		} else {
			slot.at, slot.follow = s.pos, true
		}
		before, leading = s.pos, ours && !slot.follow
	})
	return slot
}

// Fill queues the edits that replace the object's annotations with a row of a table. A nil table only removes them.
func (slot Slot) Fill(edits *splice.Edits, table *graph.Table, row int) {
	for _, cut := range slot.cuts {
		edits.Delete(cut.start, cut.end)
	}
	if table == nil {
		return
	}
	if members := AppendMembers(nil, table, row); len(members) > 0 {
		if !slot.follow {
			members = members[len(separator):]
		}
		edits.Insert(slot.at, string(members))
	}
}
