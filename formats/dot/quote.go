package dot

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// longestPiece keeps a quoted string well inside the 16 KB buffer of Graphviz's scanner.
const longestPiece = 8000

// quoteName spells a node's or attribute's name, with quotes only where it needs them.
func quoteName(s string) string {
	if s == "" || len(s) > longestPiece {
		return quote(s)
	}
	word, digits := !isDigit(s[0]) && wordKind(s) == atom, true
	for _, c := range []byte(s) {
		word = word && c < utf8.RuneSelf && (isLetter(c) || isDigit(c))
		digits = digits && isDigit(c)
	}
	if word || digits {
		return s
	}
	return quote(s)
}

// quote spells any text but NUL so that Graphviz reads back the same text.
//
// No quoted string can hold a lone backslash before a quote, a line end or its
// own end, and older versions of Graphviz drop a line break that stands alone
// between escapes. Those are joined on as HTML strings, which have no escapes.
func quote(s string) string {
	if len(s) <= longestPiece && !strings.ContainsAny(s, "\"\\\n") {
		return `"` + s + `"`
	}
	out, piece := []byte{'"'}, 0
	for i := 0; i < len(s); i++ {
		if len(out)-piece >= longestPiece && utf8.RuneStart(s[i]) {
			out = append(out, `" + "`...)
			piece = len(out)
		}
		c, rest := s[i], s[i+1:]
		escapeFollows := rest == "" || rest[0] == '"' || rest[0] == '\\'
		escapeCameBefore := len(out) == piece || i == 0 || s[i-1] == '"' || s[i-1] == '\\'
		switch {
		case c == '"':
			out = append(out, `\"`...)
		case c == '\\' && strings.HasPrefix(rest, `\`):
			out = append(out, `\\`...)
			i++
		case c == '\\' && (escapeFollows || lineEndLength(rest) > 0), c == '\n' && escapeCameBefore && escapeFollows:
			out = append(append(append(out, `" + <`...), c), `> + "`...)
			piece = len(out)
		default:
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}

// appendList appends " [name="value", ...]", or nothing for no pairs.
func appendList(dst []byte, pairs []pair) []byte {
	separator := " ["
	for _, a := range pairs {
		dst = append(append(append(append(dst, separator...), quoteName(a.name)...), '='), quote(a.value)...)
		separator = ", "
	}
	if len(pairs) > 0 {
		dst = append(dst, ']')
	}
	return dst
}

var reference = pattern.Lazy(`&#[0-9]{1,7};`)

// escape prepares an annotation for the file's encoding. In a code page, characters
// that it lacks will become references, so text that looks like one is protected.
func (d *document) escape(value string) string {
	if !d.encoding.IsCodePage() {
		return value
	}
	return strings.ReplaceAll(value, "&#", "&#38;#")
}

func (d *document) unescape(value string) string {
	if !d.encoding.IsCodePage() {
		return value
	}
	return reference().ReplaceAllStringFunc(value, func(ref string) string {
		code, _ := strconv.Atoi(ref[2 : len(ref)-1])
		return string(rune(code))
	})
}
