// Package text turns a file's bytes into UTF-8 and back, with golang.org/x/text,
// so that a file that is edited keeps its encoding and every byte.
//
// A byte-order mark or a declaration decides, then the user's choice, then UTF-8.
// What is none of these is read as Windows-1252, with a warning.
package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// Read returns a file's text as UTF-8 without a byte-order mark. UTF-8 is not copied.
func Read(src formats.Source) ([]byte, error) {
	decoded, _, err := read(src)
	return decoded, err
}

func read(src formats.Source) ([]byte, Encoding, error) {
	enc, by, err := encodingOf(src)
	if err != nil {
		return nil, enc, err
	}
	if by == beingUTF8 {
		return src.Data, enc, nil
	}
	decoded, err := enc.read(src)
	return decoded, enc, err
}

// Decode is Read for a file that will be edited: Encode gives its bytes back.
func Decode(src formats.Source) ([]byte, Encoding, error) {
	decoded, enc, err := read(src)
	if err == nil && enc.IsCodePage() && !bytes.Equal(enc.Encode(decoded, nil), src.Data) {
		err = fault.At(src.Name, 0, "some characters have two codes in %v, so the file could not be written back as it is; save it as UTF-8", enc)
	}
	return decoded, enc, err
}

// Warnings tell when Read and Decode may garble a file. A binary file has none.
func Warnings(src formats.Source) []string {
	const headBytes = 512
	if bytes.IndexByte(src.Data[:min(headBytes, len(src.Data))], 0) >= 0 {
		return nil
	}
	switch enc, by, _ := encodingOf(src); {
	case by == nothing:
		return []string{fmt.Sprintf("%s:%d: this line is not UTF-8, so the whole file is read as Windows-1252; "+
			"if names come out wrong, correct the line or name the right encoding with LoadOptions.Encoding", src.Name, src.Line(validPrefix(src.Data)))}
	case enc.IsCodePage() && utf8.Valid(src.Data) && utf8.RuneCount(src.Data) < len(src.Data):
		return []string{fmt.Sprintf("%s is read as %v but looks like UTF-8; if names come out wrong, save it with a byte-order mark", src.Name, enc)}
	}
	return nil
}

// Head returns the start of a file, from at most n bytes of it, with ASCII as itself.
// It is for recognising a format.
func Head(data []byte, n int) []byte {
	data = data[:min(n, len(data))]
	enc, _ := marked(data)
	return enc.decode(data)
}

// LineBreaks counts the line ends of any kind: LF, CRLF or CR.
func LineBreaks(text []byte) int { return formats.Source{Data: text}.Line(len(text)) - 1 }

// evidence is what speaks for an encoding.
type evidence int8

const (
	statement evidence = iota
	beingUTF8
	nothing
)

// encodingOf applies the package's rule.
func encodingOf(src formats.Source) (enc Encoding, by evidence, err error) {
	if enc, ok := marked(src.Data); ok {
		return enc, statement, nil
	}
	isUTF8 := utf8.Valid(src.Data)
	if name := declared(src.Data, isUTF8); name != "" {
		enc, known := Named(name)
		if !known && !isUTF8 {
			return enc, statement, src.Errorf(0, "the encoding %s is not supported; save the file as UTF-8", name)
		}
		return enc, statement, nil
	}
	switch {
	case isUTF8 && (src.Encoding == "" || isXMLOrJSON(src.Data)):
		return Encoding{}, beingUTF8, nil
	case src.Encoding == "":
		return Encoding{Charset: charmap.Windows1252}, nothing, nil
	}
	enc, _ = Named(src.Encoding)
	return enc, statement, CheckName(src.Encoding)
}

// marked goes by the byte-order mark, or by the zero bytes that show the order of UTF-16 as well.
func marked(data []byte) (Encoding, bool) {
	for _, enc := range []Encoding{{BOM: true}, {UTF16LE, true}, {UTF16BE, true}} {
		if bytes.HasPrefix(data, enc.mark()) {
			return enc, true
		}
	}
	switch {
	case len(data) < 4:
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return Encoding{Charset: UTF16LE}, true
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return Encoding{Charset: UTF16BE}, true
	}
	return Encoding{}, false
}

var (
	xmlDeclaration = pattern.Lazy(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"'>]*)`)
	dotDeclaration = pattern.Lazy(`(?is)\b(?:di)?graph\b[^{]*\{.*?\bcharset"?\s*=\s*"?([\w-]+)`)
)

// declared returns the code page that an XML file names, or a DOT file that is not UTF-8.
// Writers put UTF-8, UTF-16 and ASCII there unchecked, so those say nothing.
func declared(data []byte, isUTF8 bool) string {
	const headBytes = 4 << 10
	var match [][]byte
	switch head := data[:min(len(data), headBytes)]; {
	case bytes.HasPrefix(head, []byte("<?xml")):
		match = xmlDeclaration().FindSubmatch(head)
	case !isUTF8:
		match = dotDeclaration().FindSubmatch(head)
	}
	if match == nil {
		return ""
	}
	name := strings.ToLower(string(match[1]))
	if strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		return ""
	}
	return name
}

// isXMLOrJSON recognises the files whose standards declare UTF-8 for them, so that
// the encoding that is chosen for a stop list does not garble the map beside it.
func isXMLOrJSON(data []byte) bool {
	const recordSeparator = "\x1e" // of a JSON sequence
	data = bytes.TrimSpace(data)
	return len(data) > 0 && strings.IndexByte("<{"+recordSeparator, data[0]) >= 0
}

// read decodes a whole file, and refuses what is no character in this encoding.
func (e Encoding) read(src formats.Source) ([]byte, error) {
	decoded := e.decode(src.Data)
	damage := -1
	switch {
	case e.Charset == nil && !utf8.Valid(decoded):
		damage = validPrefix(decoded)
	case e.Charset != nil && bytes.ContainsRune(decoded, utf8.RuneError) && !bytes.Equal(e.Encode(decoded, nil), src.Data):
		damage = bytes.IndexRune(decoded, utf8.RuneError)
	}
	if damage >= 0 {
		return nil, fault.At(src.Name, 1+LineBreaks(decoded[:damage]), "the text is not %v here: it is damaged, cut short or in another encoding; save it again as UTF-8", e)
	}
	return decoded, nil
}

// validPrefix returns the offset of the first byte that is not UTF-8.
func validPrefix(data []byte) int {
	_, n, _ := transform.Bytes(encoding.UTF8Validator, data)
	return n
}
