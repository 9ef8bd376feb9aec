package xmlscan

import (
	"strings"

	"github.com/graphtsp/graphtsp/internal/limits"
)

// The classes of a byte, as bits.
const (
	space     = 1 << iota
	nameByte  // may stand in a name
	valueStop // interrupts the quick scan of an attribute's value
)

var classes = func() (table [256]uint8) {
	for c := range table {
		if c >= 0x80 || 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.ContainsRune("_-.:", rune(c)) {
			table[c] |= nameByte
		}
	}
	for _, c := range " \t\r\n" {
		table[c] |= space
	}
	for _, c := range "\"'<&\t\r\n" {
		table[c] |= valueStop
	}
	return table
}()

func (s *Scanner) skipSpace(at int) int {
	text := s.text
	for at < len(text) && classes[text[at]]&space != 0 {
		at++
	}
	return at
}

// skipName returns where the name at this offset ends, and where it starts after any prefix.
func (s *Scanner) skipName(at int) (end, local int) {
	text := s.text
	for local = at; at < len(text) && classes[text[at]]&nameByte != 0; at++ {
		if text[at] == ':' {
			local = at + 1
		}
	}
	return at, local
}

// find returns the offset of the next c, or the length of the text.
func (s *Scanner) find(c byte, from int) int {
	if i := strings.IndexByte(s.text[from:], c); i >= 0 {
		return from + i
	}
	return len(s.text)
}

func (s *Scanner) charData() {
	s.Kind, s.End = CharData, s.find('<', s.Start)
	s.Data = s.text[s.Start:s.End]
	if len(s.open) == 0 {
		if at := s.skipSpace(s.Start); at < s.End {
			s.Failf(at, "there is text outside the root element, so this is not well-formed XML; remove it")
		}
		return
	}
	if !s.isLiteral(s.Start, s.End) {
		s.Data = s.decode(s.Start, s.End, false)
	}
}

// isLiteral reports whether the text between two offsets needs no decoding.
func (s *Scanner) isLiteral(start, end int) bool {
	s.lookAhead(start)
	return min(s.nextAmp, s.nextReturn) >= end
}

// lookAhead finds the next & and CR from an offset, which must not fall from call to call.
func (s *Scanner) lookAhead(from int) {
	if s.nextAmp < from {
		s.nextAmp = s.find('&', from)
	}
	if s.nextReturn < from {
		s.nextReturn = s.find('\r', from)
	}
}

// simpleText moves from a start tag to its end tag, if only text without references stands between them.
func (s *Scanner) simpleText() (string, bool) {
	if s.err != nil || s.Kind != StartTag || s.SelfClosed {
		return "", false
	}
	name, start, end := s.open[len(s.open)-1].name, s.End, s.find('<', s.End)
	tag, closer := s.text[end:], len("</")+len(name)
	if len(tag) <= closer || tag[1] != '/' || tag[closer] != '>' || tag[len("</"):closer] != name || !s.isLiteral(start, end) {
		return "", false
	}
	s.Kind, s.Start, s.End, s.open = EndTag, end, end+closer+1, s.open[:len(s.open)-1]
	return s.text[start:end], true
}

func (s *Scanner) startTag() {
	first := s.Start + 1
	at, local := s.skipName(first)
	switch {
	case at == first:
		s.Failf(s.Start, "a < starts no tag; in text, write it as &lt;")
		return
	case len(s.open) == 0 && s.rootSeen:
		s.Failf(s.Start, "a second root element follows the first; keep one document in a file")
		return
	case len(s.open) >= limits.Nesting:
		s.Failf(s.Start, "elements are nested more than %d deep, which is the limit", limits.Nesting)
		return
	}
	s.Kind, s.Prefix, s.Name, s.Attrs, s.rootSeen = StartTag, s.text[first:local], s.text[local:at], s.Attrs[:0], true
	s.open = append(s.open, element{s.text[first:at], local - first, s.Start})
	for s.err == nil {
		at = s.skipSpace(at)
		switch {
		case at < len(s.text) && s.text[at] == '>':
			s.End = at + 1
			return
		case strings.HasPrefix(s.text[at:], "/>"):
			s.End, s.SelfClosed = at+2, true
			return
		}
		at = s.attribute(at)
	}
}

// attribute reads name="value" and returns the offset after it.
func (s *Scanner) attribute(start int) int {
	end, _ := s.skipName(start)
	name := s.text[start:end]
	equals := s.skipSpace(end)
	quote := s.skipSpace(equals + 1)
	switch {
	case quote >= len(s.text):
		s.cutShort("a tag")
	case name == "" || s.text[equals] != '=' || s.text[quote] != '"' && s.text[quote] != '\'':
		s.Failf(start, `the tag <%s> is malformed; write each attribute as name="value" and end the tag with >`, s.Name)
	case len(s.Attrs) >= limits.XMLAttributes:
		s.Failf(start, "the tag <%s> has more than %d attributes, which is the limit", s.Name, limits.XMLAttributes)
	default:
		if _, repeated := s.Attr(name); repeated {
			s.Failf(start, "the tag <%s> has the attribute %s twice; keep one", s.Name, name)
		}
		return s.value(name, quote)
	}
	return start
}

func (s *Scanner) value(name string, quote int) int {
	text, plain := s.text, true
	for at := quote + 1; at < len(text); at++ {
		c := text[at]
		if classes[c]&valueStop == 0 {
			continue
		}
		switch {
		case c == text[quote]:
			value := text[quote+1 : at]
			if !plain {
				value = s.decode(quote+1, at, true)
			}
			s.Attrs = append(s.Attrs, Attr{name, value})
			return at + 1
		case c == '<':
			s.Failf(quote, "the value of %s holds a <; close its quote, or write the < as &lt;", name)
			return at
		case c != '"' && c != '\'':
			plain = false
		}
	}
	s.cutShort("a tag")
	return len(text)
}

func (s *Scanner) endTag() {
	first := s.Start + len("</")
	if n := len(s.open); n > 0 {
		// Nearly every end tag is the expected one, which needs no scan.
		rest, expected := strings.CutPrefix(s.text[first:], s.open[n-1].name)
		if expected && strings.HasPrefix(rest, ">") {
			s.close(len(s.text) - len(rest))
			return
		}
	}
	end, _ := s.skipName(first)
	name, closer := s.text[first:end], s.skipSpace(end)
	switch {
	case closer == len(s.text):
		s.cutShort("a tag")
	case s.text[closer] != '>':
		s.Failf(s.Start, "the end tag </%s is malformed; end it with >", name)
	case len(s.open) == 0:
		s.Failf(s.Start, "</%s> closes no element; remove it", name)
	default:
		last := s.open[len(s.open)-1]
		if name != last.name {
			s.Failf(s.Start, "found </%s> while <%s> of line %d is still open; close that first", name, last.name, s.src.Line(last.start))
		}
		s.close(closer)
	}
}

// close ends the innermost element at the > of this offset.
func (s *Scanner) close(closer int) {
	last := &s.open[len(s.open)-1]
	s.Prefix, s.Name = last.name[:last.local], last.name[last.local:]
	s.Kind, s.End, s.open = EndTag, closer+1, s.open[:len(s.open)-1]
}

// markup reads a token that starts with <! or <?.
func (s *Scanner) markup(rest string) {
	switch {
	case strings.HasPrefix(rest, "<?"):
		s.delimited(Instruction, "<?", "?>", "a processing instruction")
	case strings.HasPrefix(rest, "<!--"):
		s.delimited(Comment, "<!--", "-->", "a comment")
	case strings.HasPrefix(rest, "<![CDATA[") && len(s.open) > 0:
		s.delimited(CharData, "<![CDATA[", "]]>", "a CDATA section")
		if strings.Contains(s.Data, "\r") {
			s.Data = lineEnds.Replace(s.Data)
		}
	case strings.HasPrefix(rest, "<!DOCTYPE") && !s.rootSeen:
		s.doctype()
	case !strings.Contains(rest, ">"):
		s.cutShort("a tag")
	default:
		s.Failf(s.Start, "this <! starts no comment or CDATA section; in text, write the < as &lt;")
	}
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (s *Scanner) delimited(kind Kind, opener, closer, what string) {
	inside, _, closed := strings.Cut(s.text[s.Start+len(opener):], closer)
	if !closed {
		s.cutShort(what)
		return
	}
	s.Kind, s.Data, s.End = kind, inside, s.Start+len(opener)+len(inside)+len(closer)
}

// doctype passes over a document type declaration without acting on it.
func (s *Scanner) doctype() {
	inSubset := false
	for at := s.Start; at < len(s.text); at++ {
		switch c := s.text[at]; {
		case c == '"' || c == '\'':
			at = s.find(c, at+1)
		case strings.HasPrefix(s.text[at:], "<!--"):
			comment, _, _ := strings.Cut(s.text[at:], "-->")
			at += len(comment) + len("--")
		case c == '[' || c == ']':
			inSubset = c == '['
		case c == '>' && !inSubset:
			s.Kind, s.Data, s.End = Instruction, "", at+1
			return
		}
	}
	s.cutShort("the DOCTYPE")
}
