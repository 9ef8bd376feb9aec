package xmlscan

import (
	"regexp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

var latin1Names = []string{"iso-8859-1", "iso8859-1", "latin1", "latin-1", "windows-1252", "cp1252"}

// Decode returns a document as UTF-8, and the encoding in which to store it again.
func Decode(src formats.Source) (formats.Source, text.Encoding, error) {
	encoding, declared := text.Detect(src.Data), declaredEncoding(src.Data)
	switch {
	case slices.Contains(latin1Names, declared):
		encoding.Charset = text.Latin1
	case encoding.Charset == text.Latin1 && declared != "" && !strings.HasPrefix(declared, "utf") && !strings.HasSuffix(declared, "ascii"):
		return src, encoding, src.Errorf(0, "the encoding %s is not supported; save the file as UTF-8", declared)
	}
	data, err := encoding.Decode(src.Name, src.Data)
	return formats.Source{Name: src.Name, Data: data}, encoding, err
}

// declaredEncoding returns "" for a file with a byte-order mark or in UTF-16, whose bytes decide.
func declaredEncoding(data []byte) string {
	match := regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"'>]*)`).FindSubmatch(data[:min(len(data), 200)])
	if match == nil {
		return ""
	}
	return strings.ToLower(string(match[1]))
}
