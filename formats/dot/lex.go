package dot

import (
	"strings"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/formats"
)

// kind is a class of token. A punctuation mark is its own kind.
type kind byte

const (
	endOfFile kind = iota
	atom           // a name, numeral, quoted string or HTML string
	arrow          // ->
	link           // --
	strictWord
	graphWord
	digraphWord
	subgraphWord
	nodeWord
	edgeWord
)

var keywords = [...]string{
	strictWord: "strict", graphWord: "graph", digraphWord: "digraph",
	subgraphWord: "subgraph", nodeWord: "node", edgeWord: "edge",
}

// span is a range of bytes in the decoded text.
type span struct{ start, end int }

type token struct {
	kind kind
	span
	value string // of an atom
}

// lexer cuts DOT text into tokens. After an error it yields only endOfFile.
type lexer struct {
	src  formats.Source
	text string
	at   int
	err  error

	tok     token
	prevEnd int // of the token before tok

	marks    marks
	warnings []string
	warned   map[string]bool
}

// warnf tells of the first case of each kind.
func (l *lexer) warnf(offset int, format string, args ...any) {
	if l.warned == nil {
		l.warned = map[string]bool{}
	}
	if !l.warned[format] {
		l.warned[format] = true
		l.warnings = append(l.warnings, l.src.Errorf(offset, format, args...).Error())
	}
}

func (l *lexer) failf(offset int, format string, args ...any) {
	if l.err == nil {
		l.fail(l.src.Errorf(offset, format, args...))
	}
}

func (l *lexer) fail(err error) {
	if l.err == nil {
		l.err = err
	}
	l.at = len(l.text)
	l.tok = token{kind: endOfFile, span: span{l.at, l.at}}
}

func (l *lexer) spelling(s span) string { return l.text[s.start:s.end] }

// peek returns the byte that lies ahead by so many, or 0 at the end.
func (l *lexer) peek(ahead int) byte {
	if l.at+ahead >= len(l.text) {
		return 0
	}
	return l.text[l.at+ahead]
}

// next moves on to the following token.
func (l *lexer) next() {
	l.prevEnd = l.tok.end
	l.skipBlanks()
	start := l.at
	k, value := l.scan()
	if l.err == nil {
		l.tok = token{k, span{start, l.at}, value}
	}
	if k == atom && (l.text[start] == '"' || l.text[start] == '<') {
		l.joinStrings()
	}
}

func (l *lexer) scan() (kind, string) {
	switch c := l.peek(0); {
	case l.at == len(l.text):
		return endOfFile, ""
	case isLetter(c):
		return l.word()
	case c == '"':
		return atom, l.quoted()
	case c == '<':
		return atom, l.html()
	case c == '-' && l.peek(1) == '>':
		l.at += 2
		return arrow, ""
	case c == '-' && l.peek(1) == '-':
		l.at += 2
		return link, ""
	case strings.IndexByte("{}[]=;,:", c) >= 0:
		l.at++
		return kind(c), ""
	}
	return atom, l.numeral()
}

func (l *lexer) skipBlanks() {
	for l.at < len(l.text) {
		switch c := l.text[l.at]; {
		case c == ' ' || c == '\t' || c == '\n' || c == '\r':
			l.at++
		case c == '#' || c == '/' && l.peek(1) == '/':
			for l.at < len(l.text) && l.text[l.at] != '\n' && l.text[l.at] != '\r' {
				l.at++
			}
		case c == '/' && l.peek(1) == '*':
			l.blockComment()
		default:
			return
		}
	}
}

func (l *lexer) blockComment() {
	length := strings.Index(l.text[l.at+2:], "*/")
	if length < 0 {
		l.failf(l.at, "the comment that starts here has no closing */; is the file cut short?")
		return
	}
	comment := span{l.at, l.at + length + 4}
	l.at = comment.end
	l.noteMarker(comment)
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }

func (l *lexer) word() (kind, string) {
	start := l.at
	for l.at < len(l.text) && (isLetter(l.text[l.at]) || isDigit(l.text[l.at])) {
		l.at++
	}
	word := l.text[start:l.at]
	return wordKind(word), word
}

func wordKind(word string) kind {
	for k := strictWord; k <= edgeWord; k++ {
		if len(word) == len(keywords[k]) && strings.EqualFold(word, keywords[k]) {
			return k
		}
	}
	return atom
}

// numeralLength measures the numeral with which s starts: 0 if there is none.
func numeralLength(s string) int {
	at, digits, point := 0, 0, false
	if strings.HasPrefix(s, "-") {
		at++
	}
	for ; at < len(s); at++ {
		if isDigit(s[at]) {
			digits++
		} else if s[at] == '.' && !point {
			point = true
		} else {
			break
		}
	}
	if digits == 0 {
		return 0
	}
	return at
}

func (l *lexer) numeral() string {
	start := l.at
	l.at += numeralLength(l.text[start:])
	if l.at == start {
		r, _ := utf8.DecodeRuneInString(l.text[start:])
		l.failf(start, "%q cannot stand here; put double quotes around a name or value that has it (numbers such as 1e-5 too)", r)
		return ""
	}
	if c := l.peek(0); isLetter(c) || c == '.' {
		l.warnf(start, "the number %.40s runs into what follows, and the two are read apart, as Graphviz does; put double quotes around them if they are one",
			l.text[start:l.at])
	}
	return l.text[start:l.at]
}

// quoted reads a string in which only \" and a backslash before a line end
// mean anything. A doubled backslash stays doubled.
func (l *lexer) quoted() string {
	var value []byte
	from := l.at + 1
	for i := from; i < len(l.text); i++ {
		switch l.text[i] {
		case '"':
			l.at = i + 1
			if value == nil {
				return l.text[from:i]
			}
			return string(append(value, l.text[from:i]...))
		case '\\':
			rest := l.text[i+1:]
			if skip := lineEndLength(rest); skip > 0 || strings.HasPrefix(rest, `"`) {
				value = append(value, l.text[from:i]...)
				from = i + 1 + skip
			}
			i = max(i+1, from-1)
		}
	}
	l.failf(l.at, `the string that starts here has no closing "; is the file cut short?`)
	return ""
}

// lineEndLength measures the line end with which s starts: 0 if there is none.
func lineEndLength(s string) int {
	switch {
	case strings.HasPrefix(s, "\r\n"):
		return 2
	case strings.HasPrefix(s, "\n"), strings.HasPrefix(s, "\r"):
		return 1
	}
	return 0
}

func (l *lexer) html() string {
	start, depth := l.at, 0
	for i := start; i < len(l.text); i++ {
		switch l.text[i] {
		case '<':
			depth++
		case '>':
			depth--
			if depth == 0 {
				l.at = i + 1
				return l.text[start+1 : i]
			}
		}
	}
	l.failf(start, "the HTML string that starts here has no closing >; is the file cut short?")
	return ""
}

// joinStrings extends the current token over any strings that + adds to it.
func (l *lexer) joinStrings() {
	l.skipBlanks()
	if l.peek(0) != '+' {
		return
	}
	value := []byte(l.tok.value)
	for ; l.peek(0) == '+'; l.skipBlanks() {
		l.at++
		l.skipBlanks()
		if l.peek(0) != '"' && l.peek(0) != '<' {
			l.failf(l.at, "+ joins quoted strings only; put double quotes around what follows it")
			return
		}
		_, piece := l.scan()
		value = append(value, piece...)
		l.tok.end = l.at
	}
	l.tok.value = string(value)
}
