// Package text turns a file's bytes into UTF-8 and back, so that a file that is
// edited keeps its encoding: Encode(Decode(x)) is x, byte for byte.
package text

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// Charset is a way to store characters as bytes.
type Charset uint8

// The character sets. Latin1 is read as Windows-1252, its superset, as browsers do.
const (
	UTF8 Charset = iota
	UTF16LE
	UTF16BE
	Latin1
)

// Encoding is how a file stores its text. The zero value is plain UTF-8.
type Encoding struct {
	Charset Charset
	// BOM says that a byte-order mark comes first.
	BOM bool
}

var marks = [...]string{UTF8: "\xef\xbb\xbf", UTF16LE: "\xff\xfe", UTF16BE: "\xfe\xff", Latin1: ""}

// Detect goes by the byte-order mark, then by the zero bytes of UTF-16. Anything
// else is UTF-8 if it is valid as such, and Latin-1 if not.
func Detect(data []byte) Encoding {
	for _, charset := range []Charset{UTF8, UTF16LE, UTF16BE} {
		if bytes.HasPrefix(data, []byte(marks[charset])) {
			return Encoding{Charset: charset, BOM: true}
		}
	}
	switch {
	case len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return Encoding{Charset: UTF16LE}
	case len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return Encoding{Charset: UTF16BE}
	case utf8.Valid(data):
		return Encoding{}
	}
	return Encoding{Charset: Latin1}
}

// Decode returns a file's text as UTF-8 without a byte-order mark, and the
// encoding that it detected. UTF-8 is not copied. The name is for messages.
func Decode(name string, data []byte) ([]byte, Encoding, error) {
	enc := Detect(data)
	if enc == (Encoding{}) {
		return data, enc, nil
	}
	decoded, err := enc.Decode(name, data)
	return decoded, enc, err
}

// Head returns the start of a file as UTF-8, from at most n bytes of it. It is
// for recognising a format, and stops quietly at damage.
func Head(data []byte, n int) []byte {
	data = data[:min(n, len(data))]
	enc := Detect(data)
	data = bytes.TrimPrefix(data, enc.mark())
	if enc.isUTF16() {
		data, _ = enc.fromUTF16(data)
	}
	return data
}

// Decode is for a file whose encoding is known, such as one that declares Latin-1.
func (e Encoding) Decode(name string, data []byte) ([]byte, error) {
	data = bytes.TrimPrefix(data, e.mark())
	switch {
	case e.Charset == Latin1:
		return fromLatin1(data), nil
	case e.isUTF16():
		decoded, whole := e.fromUTF16(data)
		if !whole {
			return nil, damaged(name, decoded, "UTF-16")
		}
		return decoded, nil
	case !utf8.Valid(data):
		return nil, damaged(name, validPrefix(data), "UTF-8")
	}
	return data, nil
}

// Encode stores UTF-8 text in this encoding; plain UTF-8 is not copied. A
// character that Latin-1 lacks is written as escape spells it: nil means JSONEscape.
func (e Encoding) Encode(text []byte, escape func(rune) string) []byte {
	switch {
	case e.Charset == Latin1:
		if escape == nil {
			escape = JSONEscape
		}
		return toLatin1(text, escape)
	case e.isUTF16():
		return e.toUTF16(text)
	case e.BOM:
		return append(e.mark(), text...)
	}
	return text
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

// LineBreaks counts the line ends of any kind: LF, CRLF or CR.
func LineBreaks(text []byte) int {
	return bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
}

func (e Encoding) mark() []byte {
	if !e.BOM {
		return nil
	}
	return []byte(marks[e.Charset])
}

func (e Encoding) isUTF16() bool { return e.Charset == UTF16LE || e.Charset == UTF16BE }

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func (e Encoding) order() byteOrder {
	if e.Charset == UTF16BE {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// fromUTF16 decodes up to the first damage, and reports whether there was none.
func (e Encoding) fromUTF16(data []byte) ([]byte, bool) {
	order, out := e.order(), make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		out = utf8.AppendRune(out, r)
	}
	return out, len(data) == 0
}

func (e Encoding) toUTF16(text []byte) []byte {
	order, out := e.order(), append(make([]byte, 0, 2*len(text)+2), e.mark()...)
	var units [2]uint16
	for _, r := range string(text) {
		for _, unit := range utf16.AppendRune(units[:0], r) {
			out = order.AppendUint16(out, unit)
		}
	}
	return out
}

func validPrefix(data []byte) []byte {
	end := 0
	for end < len(data) {
		r, size := utf8.DecodeRune(data[end:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		end += size
	}
	return data[:end]
}

func damaged(name string, before []byte, charset string) error {
	return fault.At(name, 1+LineBreaks(before),
		"the text starts as %s, but is damaged or cut short here; save it again as UTF-8", charset)
}
