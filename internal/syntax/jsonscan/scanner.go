// Package jsonscan reads JSON with byte offsets, for readers that later splice
// the file, and carries values between JSON and attribute tables. Beyond the
// standard it accepts NaN and Infinity, which Python writes.
//
// The input is UTF-8, and strings point into it wherever they have no escapes.
// The first error ends the scan:
//
//	s := jsonscan.New(src)
//	s.Object(func(name string) {
//		if name == "nodes" {
//			s.Array(func() { v := s.Value(); ... })
//		}
//	})
//	return s.Finish()
package jsonscan

import (
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// Kind is the kind of a value.
type Kind uint8

// The kinds of value. Invalid stands for none, or for any after an error.
const (
	Invalid Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

func (k Kind) String() string {
	return [...]string{"nothing", "null", "true or false", "a number", "a string", "a list", "an object"}[k]
}

// Scanner reads a document, one value after another.
type Scanner struct {
	src   formats.Source
	text  string
	pos   int
	depth int
	err   error
}

// New returns a scanner that stands before the document's value.
func New(src formats.Source) *Scanner {
	const byteOrderMark = "\xef\xbb\xbf"
	s := &Scanner{src: src, text: unsafe.String(unsafe.SliceData(src.Data), len(src.Data))}
	if strings.HasPrefix(s.text, byteOrderMark) {
		s.pos = len(byteOrderMark)
	}
	return s
}

// Offset returns where the scanner stands: at a value's start when Object or
// Array calls back or after Peek, and at its end once it is read.
func (s *Scanner) Offset() int { return s.pos }

// Seek moves to an offset that Offset gave, to read a value again.
func (s *Scanner) Seek(offset int) { s.pos = offset }

// Peek returns the kind of the next value.
func (s *Scanner) Peek() Kind {
	switch c := s.next(); {
	case c == '"':
		return String
	case c == '-' || '0' <= c && c <= '9' || c == 'N' || c == 'I':
		return Number
	case c == '{':
		return Object
	case c == '[':
		return Array
	case c == 't' || c == 'f':
		return Bool
	case c == 'n':
		return Null
	}
	return Invalid
}

// Object reads an object, and calls member before each value. A value that member does not read is skipped.
func (s *Scanner) Object(member func(name string)) {
	s.sequence(Object, '}', func() {
		name := s.memberName()
		s.readOrSkip(func() { member(name) })
	})
}

// Array reads a list, and calls element before each value. A value that element does not read is skipped.
func (s *Scanner) Array(element func()) {
	s.sequence(Array, ']', func() { s.readOrSkip(element) })
}

// sequence reads the brackets and commas of a list or an object.
func (s *Scanner) sequence(kind Kind, closer byte, item func()) {
	if s.Peek() != kind {
		s.expected(kind.String())
		return
	}
	if s.depth >= limits.Nesting {
		s.Failf(s.pos, "values are nested more than %d deep, which is the limit", limits.Nesting)
		return
	}
	s.pos++
	s.depth++
	for more := !s.accept(closer); more && s.err == nil; {
		s.next()
		item()
		more = s.accept(',')
		if !more && !s.accept(closer) {
			s.expected("a comma or " + string(closer))
		}
	}
	s.depth--
}

func (s *Scanner) memberName() string {
	if s.next() != '"' {
		s.expected("a name in double quotes")
		return ""
	}
	name := s.Value().Text()
	if !s.accept(':') {
		s.expected("a colon")
	}
	return name
}

func (s *Scanner) readOrSkip(read func()) {
	if s.Peek() == Invalid {
		s.expected("a value")
		return
	}
	start := s.pos
	read()
	if s.pos == start {
		s.Value()
	}
}

// next passes over white space and returns the byte after it: 0 at the end or after an error.
func (s *Scanner) next() byte {
	if s.err != nil {
		return 0
	}
	for text, at := s.text, s.pos; at < len(text); at++ {
		if c := text[at]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			s.pos = at
			return c
		}
	}
	s.pos = len(s.text)
	return 0
}

func (s *Scanner) accept(c byte) bool {
	if s.next() != c {
		return false
	}
	s.pos++
	return true
}

func (s *Scanner) expected(what string) {
	if s.pos >= len(s.text) {
		s.Failf(s.pos, "the file ends where %s should follow; it may be cut short, so copy or export it again", what)
		return
	}
	found, _ := utf8.DecodeRuneInString(s.text[s.pos:])
	s.Failf(s.pos, "found %q where %s should be; correct the JSON there", found, what)
}

// Failf ends the scan with an error at an offset, unless it has one already.
func (s *Scanner) Failf(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = s.src.Errorf(offset, format, args...)
	}
}

// Err returns the first error so far.
func (s *Scanner) Err() error { return s.err }

// Finish checks that nothing follows the value that was read, and returns the first error.
func (s *Scanner) Finish() error {
	s.next()
	if s.pos < len(s.text) {
		s.Failf(s.pos, "more follows the end of the JSON value; keep one document in a file")
	}
	return s.err
}
