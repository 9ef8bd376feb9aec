package xmlscan

import (
	"slices"
	"strings"
)

// Stencils read the elements that a file repeats with other values, at a fraction of the cost of their tokens.
// Such an element has attributes, and children with nothing but text. The caller gives each child a meaning.
//
// They are a tree of the text between the values, which was checked when it was first read. The zero value knows no element.
type Stencils[T any] struct {
	// Children are those of the element that Match last read.
	Children []Child[T]

	first   []*piece[T]
	lessons int
}

// Child is one with nothing but text.
type Child[T any] struct {
	Meaning T
	Text    string
}

// piece is the text up to an attribute's value, up to a child's text, or else up to the element's end.
type piece[T any] struct {
	text string
	// attr names that attribute, and meaning is that of that child.
	attr    string
	meaning T
	// next is empty at the end, where closer is the length of the end tag, or of "/>".
	next   []*piece[T]
	closer int
}

// mostLessons bounds the work for a file that repeats little.
const mostLessons = 512

// Learn adds the element that starts at an offset and has just been read. meaning is asked at the start tag of each child, and may refuse.
func (t *Stencils[T]) Learn(s *Scanner, start int, meaning func(child *Scanner) (T, bool)) {
	if t.lessons == mostLessons || s.err != nil {
		return
	}
	t.lessons++
	src := s.src
	src.Data = src.Data[start:s.End]
	branches := &t.first
	for _, p := range piecesOf(New(src), meaning) {
		i := slices.IndexFunc(*branches, func(known *piece[T]) bool { return known.text == p.text })
		if i < 0 {
			i, *branches = len(*branches), append(*branches, p)
		}
		branches = &(*branches)[i].next
	}
}

// piecesOf cuts the values out of a scanner's one element. It returns nil if that has no stencil.
func piecesOf[T any](s *Scanner, meaning func(child *Scanner) (T, bool)) (pieces []*piece[T]) {
	s.Next()
	at := 0
	for _, attr := range s.Attrs {
		quote := at + min(at, 1) // past the last value's own
		quote += strings.IndexAny(s.text[quote:], `"'`)
		pieces, at = append(pieces, &piece[T]{text: s.text[at : quote+1], attr: attr.Name}), s.find(s.text[quote], quote+1)
	}
	if s.SelfClosed {
		return append(pieces, &piece[T]{text: s.text[at:], closer: len("/>")})
	}
	for s.Child(1) {
		child, known := meaning(s)
		if !known || s.SelfClosed {
			return nil
		}
		pieces, at = append(pieces, &piece[T]{text: s.text[at:s.End], meaning: child}), s.find('<', s.End)
		s.Skip()
		if s.Start != at {
			return nil
		}
	}
	return append(pieces, &piece[T]{text: s.text[at:], closer: s.End - s.Start})
}

// Match reads the element after the current one, if it fits a stencil and has no value that needs decoding. The scanner then has its
// Start, End and Attrs, and closer is where its end tag or "/>" starts. Otherwise the scanner's next Child is what it would have been.
func (t *Stencils[T]) Match(s *Scanner) (closer int, fits bool) {
	if s.SelfClosed && s.Kind == StartTag {
		s.Next()
	}
	start := s.skipSpace(s.End)
	s.lookAhead(start)
	s.Attrs, t.Children = s.Attrs[:0], t.Children[:0]
	text, at := s.text[:s.nextAmp], start
	for p := fitting(t.first, text[at:]); p != nil && s.err == nil; p = fitting(p.next, text[at:]) {
		at += len(p.text)
		value := at
		switch {
		case p.next == nil:
			s.Start, s.End = start, at
			return at - p.closer, true
		case p.attr != "":
			for at < len(text) && classes[text[at]]&valueStop == 0 {
				at++
			}
			s.Attrs = append(s.Attrs, Attr{p.attr, text[value:at]})
		default:
			at += max(strings.IndexByte(text[at:], '<'), 0)
			if s.nextReturn < at && strings.Contains(text[value:at], "\r") {
				return 0, false
			}
			t.Children = append(t.Children, Child[T]{p.meaning, text[value:at]})
		}
	}
	return 0, false
}

func fitting[T any](pieces []*piece[T], text string) *piece[T] {
	for _, p := range pieces {
		if strings.HasPrefix(text, p.text) {
			return p
		}
	}
	return nil
}
