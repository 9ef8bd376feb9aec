package xmlscan

import (
	"strings"

	"github.com/graphtsp/graphtsp/internal/limits"
)

// shape is a start tag without its values. Files repeat one thousands of times, and its names need checking only once.
type shape struct {
	element
	// pieces are the text before each value, and rest that after the last. The quotes belong to them.
	pieces     []string
	rest       string
	selfClosed bool
}

func (t *shape) begin(e element) { t.element, t.pieces, t.rest = e, t.pieces[:0], "" }

func (t *shape) skipValue(text string, start, end int) {
	t.pieces, t.start = append(t.pieces, text[t.start:start]), end
}

func (t *shape) end(text string, end int, selfClosed bool) {
	t.rest, t.selfClosed = text[t.start:end], selfClosed
}

// sameShape reads a start tag if it differs from the last only in values that need no decoding.
func (s *Scanner) sameShape() bool {
	t, rest := &s.last, s.text[s.Start:]
	if len(s.open) == 0 || len(s.open) >= limits.Nesting {
		return false
	}
	var found bool
	for i, piece := range t.pieces {
		if rest, found = strings.CutPrefix(rest, piece); !found {
			return false
		}
		length := 0
		for length < len(rest) && classes[rest[length]]&valueStop == 0 {
			length++
		}
		s.Attrs[i].Value, rest = rest[:length], rest[length:]
	}
	if rest, found = strings.CutPrefix(rest, t.rest); !found {
		return false
	}
	s.Kind, s.Prefix, s.Name = StartTag, t.name[:t.local], t.name[t.local:]
	s.End, s.SelfClosed = len(s.text)-len(rest), t.selfClosed
	s.open = append(s.open, element{t.name, t.local, s.Start})
	return true
}
