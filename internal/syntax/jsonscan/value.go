package jsonscan

import (
	"encoding/json"
	"strconv"
	"strings"
)

// Value is a value as it stands in the file.
type Value struct {
	Kind Kind
	Raw  string
}

// Text returns a string's content, and any other value as it is written.
func (v Value) Text() string {
	if v.Kind != String {
		return v.Raw
	}
	text := v.Raw[1 : len(v.Raw)-1]
	if !strings.Contains(text, `\`) {
		return text
	}
	var decoded string
	if json.Unmarshal([]byte(v.Raw), &decoded) != nil {
		return text
	}
	return decoded
}

// Value reads the next value, of any kind. After an error it returns the zero Value.
func (s *Scanner) Value() Value {
	kind := s.Peek()
	start := s.pos
	switch kind {
	case String:
		s.skipString()
	case Number:
		s.skipNumber()
	case Object:
		s.Object(func(string) {})
	case Array:
		s.Array(func() {})
	default:
		s.skipWord("true", "false", "null")
	}
	if s.err != nil {
		return Value{}
	}
	return Value{kind, s.text[start:s.pos]}
}

// Float reads a number. One that is too large comes back as an infinity.
func (s *Scanner) Float() float64 {
	if s.Peek() != Number {
		s.expected(Number.String())
	}
	number, _ := strconv.ParseFloat(s.Value().Raw, 64)
	return number
}

func (s *Scanner) skipWord(words ...string) {
	for _, word := range words {
		if strings.HasPrefix(s.text[s.pos:], word) {
			s.pos += len(word)
			return
		}
	}
	s.expected("a value")
}

func (s *Scanner) skipNumber() {
	if n := numberLength(s.text[s.pos:]); n > 0 {
		s.pos += n
		return
	}
	s.skipWord("NaN", "Infinity", "-Infinity")
}

// IsNumber reports whether text is one number as the standard spells it.
func IsNumber(text string) bool { return text != "" && numberLength(text) == len(text) }

// numberLength returns the length of the standard JSON number that starts text, or 0.
func numberLength(text string) int {
	is := func(at int, a, b byte) bool { return at < len(text) && (text[at] == a || text[at] == b) }
	first := 0
	if is(0, '-', '-') {
		first = 1
	}
	end := skipDigits(text, first)
	if end == first || text[first] == '0' && end > first+1 {
		return 0
	}
	if after := skipDigits(text, end+1); is(end, '.', '.') && after > end+1 {
		end = after
	}
	if is(end, 'e', 'E') {
		digits := end + 1
		if is(digits, '+', '-') {
			digits++
		}
		if after := skipDigits(text, digits); after > digits {
			end = after
		}
	}
	return end
}

func skipDigits(text string, at int) int {
	for at < len(text) && text[at]-'0' <= 9 {
		at++
	}
	return at
}

func (s *Scanner) skipString() {
	for text, at := s.text, s.pos+1; at < len(text); at++ {
		switch c := text[at]; {
		case c == '"':
			s.pos = at + 1
			return
		case c < ' ':
			s.Failf(at, `a string holds a line break or control character; close its quote, or write an escape such as \n`)
			return
		case c == '\\' && at+1 < len(text):
			at++
			if !validEscape(text[at:]) {
				s.Failf(at, `a string holds a backslash that starts no escape; write it as \\`)
				return
			}
		}
	}
	s.pos = len(s.text)
	s.expected("a closing quote")
}

func validEscape(text string) bool {
	if text[0] != 'u' {
		return strings.IndexByte(`"\/bfnrt`, text[0]) >= 0
	}
	return strings.Trim(text[1:min(len(text), len("u0000"))], "0123456789abcdefABCDEF") == ""
}
