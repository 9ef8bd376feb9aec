// Package xmlscan reads XML as tokens with byte offsets, for readers that later
// splice the file. It checks nesting, attributes and references. It knows only
// the five entities that XML predefines, so it never opens or expands anything.
//
// The input is UTF-8. Strings point into it wherever no reference had to be
// decoded, so scanning allocates next to nothing. The first error ends the scan:
//
//	s := xmlscan.New(src)
//	if s.Child(0) {
//		for s.Child(1) {
//			id, ok := s.Attr("id")
//			...
//		}
//	}
//	return s.Finish()
package xmlscan

import (
	"strings"
	"unsafe"

	"github.com/graphtsp/graphtsp/formats"
)

// Kind is the kind of a token.
type Kind uint8

// The kinds of token.
const (
	StartTag Kind = iota + 1
	EndTag
	CharData // text or a CDATA section
	Comment
	Instruction // <?...?> or <!DOCTYPE ...>
)

// Attr is an attribute of a start tag.
type Attr struct {
	// Name includes any prefix. Value has its references decoded.
	Name, Value string
}

// Scanner reads a document. Its exported fields describe the current token.
type Scanner struct {
	Kind Kind
	// Start and End are the token's offsets.
	Start, End int
	// Prefix and Name are a tag's name: "y:" and "Node" for <y:Node>.
	Prefix, Name string
	// Attrs are those of the latest start tag. The next one reuses the slice.
	Attrs []Attr
	// SelfClosed is set on both tokens of <a/>, whose end tag is empty and lies just after it.
	SelfClosed bool
	// Data is decoded character data, or what stands inside a comment.
	Data string

	src      formats.Source
	text     string
	open     []element
	rootSeen bool
	err      error
	// nextAmp and nextReturn are the offsets of the next & and CR, so that text without them is searched once.
	nextAmp, nextReturn int
}

type element struct {
	name  string
	local int // where the name starts after its prefix
	start int
}

const byteOrderMark = "\xef\xbb\xbf"

// New returns a scanner that stands before the first token.
func New(src formats.Source) *Scanner {
	s := &Scanner{src: src, text: unsafe.String(unsafe.SliceData(src.Data), len(src.Data)), nextAmp: -1, nextReturn: -1}
	if strings.HasPrefix(s.text, byteOrderMark) {
		s.End = len(byteOrderMark)
	}
	return s
}

// Root returns the name of a document's root element without its prefix, or "".
func Root(data []byte) string {
	s := New(formats.Source{Data: data})
	s.Child(0)
	// The name is set before the attributes are read, so a damaged root tag still names its format.
	return s.Name
}

// Next moves to the next token. It returns false at the end or after an error.
func (s *Scanner) Next() bool {
	if s.err != nil {
		return false
	}
	s.Start = s.End
	if s.SelfClosed && s.Kind == StartTag {
		s.Kind, s.open = EndTag, s.open[:len(s.open)-1]
		return true
	}
	s.SelfClosed = false
	switch rest := s.text[s.Start:]; {
	case rest == "":
		s.checkEnd()
		return false
	case rest[0] != '<':
		s.charData()
	case len(rest) == 1:
		s.cutShort("a tag")
	case rest[1] == '/':
		s.endTag()
	case rest[1] == '!' || rest[1] == '?':
		s.markup(rest)
	default:
		s.startTag()
	}
	return s.err == nil
}

// Depth counts the open elements. It is 1 on the root's start tag and 0 on its end tag.
func (s *Scanner) Depth() int { return len(s.open) }

// Child moves to the start tag of the next child of the open element at this
// depth, passing over whatever is left of the child before. With none left it
// stops on the element's end tag and returns false. Child(0) finds the root.
func (s *Scanner) Child(depth int) bool {
	for {
		if !s.SelfClosed || s.Kind != StartTag {
			s.End = s.skipSpace(s.End)
		}
		if !s.Next() || len(s.open) < depth {
			return false
		}
		if s.Kind == StartTag && len(s.open) == depth+1 {
			return true
		}
	}
}

// Skip moves from a start tag to its end tag.
func (s *Scanner) Skip() {
	for depth := len(s.open); s.Child(depth); {
	}
}

// Text moves from a start tag to its end tag, and returns the text between
// them. Plain is false when the element holds other elements, whose text is left out.
func (s *Scanner) Text() (text string, plain bool) {
	if text, simple := s.simpleText(); simple {
		return text, true
	}
	var joined []byte
	plain = true
	for depth := len(s.open); s.Next() && len(s.open) >= depth; {
		switch {
		case s.Kind == StartTag:
			plain = false
		case s.Kind != CharData || len(s.open) > depth:
		case text == "":
			text = s.Data
		case joined == nil:
			joined = append([]byte(text), s.Data...)
		default:
			joined = append(joined, s.Data...)
		}
	}
	if joined != nil {
		text = string(joined)
	}
	return text, plain
}

// Attr returns an attribute of the latest start tag.
func (s *Scanner) Attr(name string) (string, bool) {
	for i := range s.Attrs {
		if s.Attrs[i].Name == name {
			return s.Attrs[i].Value, true
		}
	}
	return "", false
}

// Failf ends the scan with an error at an offset, unless it has one already.
func (s *Scanner) Failf(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = s.src.Errorf(offset, format, args...)
	}
}

// Err returns the first error so far.
func (s *Scanner) Err() error { return s.err }

// Finish checks the rest of the document, and returns the first error.
func (s *Scanner) Finish() error {
	for s.Next() {
	}
	return s.err
}

func (s *Scanner) checkEnd() {
	switch {
	case len(s.open) > 0:
		last := s.open[len(s.open)-1]
		s.Failf(s.Start, "the file ends before <%s> of line %d is closed; it may be cut short, so copy or export it again",
			last.name, s.src.Line(last.start))
	case !s.rootSeen:
		s.Failf(s.Start, "the file holds no XML element; check that it is the right file")
	}
}

func (s *Scanner) cutShort(what string) {
	s.Failf(s.Start, "the file ends inside %s; it may be cut short, so copy or export it again", what)
}
