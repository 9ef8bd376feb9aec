package flat

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// Fits reports whether other programs can read text as a value of this type.
func Fits(text string, typ graph.Type) bool {
	var err error
	switch typ {
	case graph.Int:
		_, err = strconv.ParseInt(text, 10, 64)
	case graph.Float:
		_, err = strconv.ParseFloat(text, 64)
		return err == nil && !strings.ContainsAny(text, "xX_")
	case graph.Bool:
		return text == "0" || text == "1" || strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
	}
	return err == nil
}

// Fits reports whether each value of a field fits a type.
func (f *Fields) Fits(field *Field, typ graph.Type) bool {
	return f.Every(field, func(_ int, text string) bool { return Fits(text, typ) })
}

// ColumnFits reports whether each value of a column fits a type.
func ColumnFits(column *graph.Column, typ graph.Type) bool {
	for _, text := range column.All() {
		if !Fits(text, typ) {
			return false
		}
	}
	return true
}

// IsInteger reports whether text is a whole number in its one plain spelling: 7, but not 007 or +7.
func IsInteger(text string) bool {
	number, err := strconv.ParseInt(text, 10, 64)
	var digits [20]byte
	return err == nil && string(strconv.AppendInt(digits[:0], number, 10)) == text
}

var typeNames = []string{graph.String: "string", graph.Int: "int", graph.Float: "float", graph.Bool: "bool", graph.JSON: "json"}

// TypeName is what a format without types calls one in a note of ours.
func TypeName(typ graph.Type) string { return typeNames[typ] }

// TypeNamed undoes TypeName. Any other name gives a string.
func TypeNamed(name string) graph.Type { return graph.Type(max(slices.Index(typeNames, name), 0)) }
