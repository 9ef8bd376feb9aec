// Package xmltext spells text for XML, so that it stays text.
package xmltext

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// forbidden reports whether XML 1.0 has no way to write r.
func forbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// Holds reports whether XML can hold every character of text.
func Holds(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, forbidden)
}

// Escape returns text as it is written in an element or an attribute. The result
// is ASCII, so it suits a file in any encoding. What XML cannot hold becomes U+FFFD.
func Escape(text string) string {
	special := func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`&<>"'`, r) }
	if !strings.ContainsFunc(text, special) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		switch {
		case !special(r):
			out.WriteRune(r)
		case r == '&':
			out.WriteString("&amp;")
		case r == '<':
			out.WriteString("&lt;")
		case r == '>':
			out.WriteString("&gt;")
		case r == '"':
			out.WriteString("&quot;")
		case forbidden(r):
			out.WriteString("&#65533;")
		default:
			out.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		}
	}
	return out.String()
}
