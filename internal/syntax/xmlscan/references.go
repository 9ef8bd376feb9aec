package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

var entities = map[string]rune{"amp": '&', "lt": '<', "gt": '>', "quot": '"', "apos": '\''}

// maxReference is longer than any reference in use, and bounds the search for its semicolon.
const maxReference = 40

// decode resolves references and line ends. In an attribute, white space becomes a blank.
func (s *Scanner) decode(start, end int, inAttribute bool) string {
	var out strings.Builder
	out.Grow(end - start)
	for at := start; at < end && s.err == nil; at++ {
		switch c := s.text[at]; {
		case c == '&':
			var r rune
			r, at = s.reference(at, end)
			out.WriteRune(r)
		case c == '\r' && at+1 < end && s.text[at+1] == '\n':
		case inAttribute && classes[c]&space != 0:
			out.WriteByte(' ')
		case c == '\r':
			out.WriteByte('\n')
		default:
			out.WriteByte(c)
		}
	}
	return out.String()
}

// reference returns the character that the & at start stands for, and the offset of its semicolon.
func (s *Scanner) reference(start, end int) (rune, int) {
	name, _, closed := strings.Cut(s.text[start+1:min(end, start+maxReference)], ";")
	r, known := entities[name]
	digits, numeric := strings.CutPrefix(name, "#")
	switch {
	case !closed && end == len(s.text):
		s.cutShort("an element")
	case !closed || strings.ContainsAny(name, " \t\r\n&"):
		s.Failf(start, "an & starts no reference; write it as &amp;")
	case numeric:
		base := 10
		if hex, ok := strings.CutPrefix(digits, "x"); ok {
			digits, base = hex, 16
		}
		code, err := strconv.ParseUint(digits, base, 31)
		r = rune(code)
		if err != nil || r == 0 || !utf8.ValidRune(r) {
			s.Failf(start, "&%s; is not a character; correct or remove it", name)
		}
	case !known:
		s.Failf(start, "the entity &%s; is not one of XML's own five, and others are never expanded; write its text in its place", name)
	}
	return r, start + 1 + len(name)
}
