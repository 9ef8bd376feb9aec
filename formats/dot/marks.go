package dot

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/internal/syntax/splice"
)

// Everything that annotation adds stands between a pair of these comments. The
// line end after closeBlock is ours too.
const (
	openInline  = "/*tsp{*/"
	closeInline = "/*}tsp*/"
	openBlock   = "/* graphtsp: begin */"
	closeBlock  = "/* graphtsp: end */"
)

// marks records the text that stripping removes.
type marks struct {
	spans  []span
	opened span // the marker that awaits its partner, if it is not empty
}

func (l *lexer) noteMarker(comment span) {
	m := &l.marks
	switch text, opener := l.spelling(comment), l.spelling(m.opened); {
	case (text == openInline || text == openBlock) && opener == "":
		m.opened = comment
	case text == closeInline && opener == openInline:
		m.spans, m.opened = append(m.spans, span{m.opened.start, comment.end}), span{}
	case text == closeBlock && opener == openBlock:
		end := comment.end + lineEndLength(l.text[comment.end:])
		m.spans, m.opened = append(m.spans, span{m.opened.start, end}), span{}
	case text == openInline || text == openBlock || text == closeInline || text == closeBlock:
		l.failUnpaired(cmp.Or(m.opened, comment))
	}
}

func (l *lexer) failUnpaired(marker span) {
	l.failf(marker.start, "the comment %s marks an annotation, but its partner is missing; remove it", l.spelling(marker))
}

// without returns text less the spans, which may overlap.
func without(text []byte, spans []span) []byte {
	spans = slices.SortedFunc(slices.Values(spans), func(a, b span) int { return cmp.Compare(a.start, b.start) })
	var edits splice.Edits
	done := 0
	for _, s := range spans {
		if s.end > done {
			edits.Delete(max(s.start, done), s.end)
			done = s.end
		}
	}
	return edits.Apply(text)
}

// markAttribute records an annotation that has just been read, with its
// separator. It may stand outside any markers, since Graphviz drops comments
// when it rewrites a file.
func (l *lexer) markAttribute(start int) {
	end := l.prevEnd
	if l.tok.kind == ',' || l.tok.kind == ';' {
		end = l.tok.end
	}
	if c := l.text[start-1]; isLetter(c) || isDigit(c) || c == '.' {
		// Its neighbours would run together.
		l.failf(start, "put a space before this annotation")
	}
	l.marks.spans = append(l.marks.spans, span{start, end})
}
