package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// Encoding is how a file stores its text. The zero value is plain UTF-8.
type Encoding struct {
	// Charset is nil for UTF-8.
	Charset encoding.Encoding
	// BOM says that a byte-order mark comes first.
	BOM bool
}

// The character sets that a file may have unasked. Latin1 is Windows-1252, its superset, as in browsers.
var (
	UTF16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	UTF16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	Latin1  = charmap.Windows1252
)

// windowsNames are those of the East Asian code pages, which neither index knows.
var windowsNames = strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5")

// Named finds an encoding by the name that browsers know, or else by IANA's, such as cp850.
func Named(name string) (Encoding, bool) {
	name = windowsNames.Replace(strings.ToLower(name))
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		charset, err := htmlindex.Get(spelling)
		if err != nil {
			charset, _ = ianaindex.IANA.Encoding(spelling)
		}
		switch charset {
		case nil:
		case unicode.UTF8:
			return Encoding{}, true
		default:
			return Encoding{Charset: charset}, true
		}
	}
	return Encoding{}, false
}

// CheckName refuses a user's choice that names no encoding. Empty is no choice.
func CheckName(name string) error {
	if _, known := Named(name); known || name == "" {
		return nil
	}
	return fault.New(fault.ErrUsage, "LoadOptions.Encoding: no encoding is called %q; give a name such as utf-8, windows-1251, iso-8859-2 or shift_jis", name)
}

func (e Encoding) String() string {
	if e.Charset == nil {
		return "UTF-8"
	}
	name, _ := ianaindex.MIME.Name(e.Charset)
	return name
}

// IsCodePage reports whether the encoding may lack characters.
func (e Encoding) IsCodePage() bool {
	return e.Charset != nil && e.Charset != UTF16LE && e.Charset != UTF16BE
}

// Text decodes one value, such as a cell of a table. What is no character becomes U+FFFD.
func (e Encoding) Text(data []byte) string {
	return strings.ToValidUTF8(string(e.decode(data)), "\ufffd")
}

func (e Encoding) decode(data []byte) []byte {
	data = bytes.TrimPrefix(data, e.mark())
	if e.Charset == nil {
		return data
	}
	decoded, _ := e.Charset.NewDecoder().Bytes(data) // which marks damage and does not fail
	if e.Charset == Latin1 && bytes.ContainsRune(decoded, utf8.RuneError) {
		// Its five gaps stand for themselves, as in browsers, so that any file can be read and written back.
		runes := bytes.Runes(decoded)
		for i, r := range runes {
			if r == utf8.RuneError {
				runes[i] = rune(data[i])
			}
		}
		return []byte(string(runes))
	}
	return decoded
}

// Encode stores UTF-8 text in this encoding; plain UTF-8 is not copied. A character
// that the encoding lacks is written as escape spells it: nil means JSONEscape.
func (e Encoding) Encode(text []byte, escape func(rune) string) []byte {
	switch {
	case e == Encoding{}:
		return text
	case e.Charset == nil:
		return append(e.mark(), text...)
	case escape == nil:
		escape = JSONEscape
	}
	out, encoder := append(make([]byte, 0, len(text)), e.mark()...), e.Charset.NewEncoder()
	for {
		var done int
		var err error
		out, done, err = transform.Append(encoder, out, text)
		if err == nil {
			return out
		}
		r, size := utf8.DecodeRune(text[done:])
		if e.Charset == Latin1 && r <= 0xff && Latin1.DecodeByte(byte(r)) == utf8.RuneError {
			out = append(out, byte(r))
		} else {
			out = append(out, escape(r)...)
		}
		text = text[done+size:]
	}
}

func (e Encoding) mark() []byte {
	if !e.BOM {
		return nil
	}
	return Encoding{Charset: e.Charset}.Encode([]byte("\ufeff"), nil)
}

// XMLEscape spells a character as a reference, which XML and DOT understand.
func XMLEscape(r rune) string { return fmt.Sprintf("&#%d;", r) }

// JSONEscape spells a character for the inside of a JSON string.
func JSONEscape(r rune) string {
	if high, low := utf16.EncodeRune(r); high != utf8.RuneError {
		return fmt.Sprintf(`\u%04x\u%04x`, high, low)
	}
	return fmt.Sprintf(`\u%04x`, r)
}
