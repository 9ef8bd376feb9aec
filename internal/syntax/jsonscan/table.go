package jsonscan

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Set gives a row its value, and widens the column's type to fit it: from Int
// to Float, and to JSON for any other mix. A null is no value.
func Set(table *graph.Table, name string, row int, v Value) {
	if v.Kind == Null || v.Kind == Invalid {
		return
	}
	typ := v.typ()
	column := table.Add(name, typ)
	switch numeric := func(t graph.Type) bool { return t == graph.Int || t == graph.Float }; {
	case column.Type == typ:
	case numeric(column.Type) && numeric(typ):
		column.Type = graph.Float
	case column.Type == graph.String:
		for earlier, text := range column.All() {
			column.Set(earlier, string(AppendString(nil, text)))
		}
		fallthrough
	default:
		column.Type = graph.JSON
	}
	if column.Type == graph.String {
		column.Set(row, v.Text())
	} else {
		column.Set(row, v.Raw)
	}
}

func (v Value) typ() graph.Type {
	switch {
	case v.Kind == String:
		return graph.String
	case v.Kind == Bool:
		return graph.Bool
	case v.Kind != Number:
		return graph.JSON
	case strings.ContainsAny(v.Raw, ".eENI"):
		return graph.Float
	}
	return graph.Int
}

// AppendValue appends an attribute's value as JSON. One that does not fit its
// type becomes a string, as do NaN and the infinities, for which JSON has no number.
func AppendValue(dst []byte, typ graph.Type, text string) []byte {
	trimmed := strings.TrimSpace(text)
	switch typ {
	case graph.Int, graph.Float:
		if IsNumber(trimmed) {
			return append(dst, trimmed...)
		}
		if whole, err := strconv.ParseInt(trimmed, 10, 64); err == nil {
			return strconv.AppendInt(dst, whole, 10)
		}
		if number, err := strconv.ParseFloat(trimmed, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
			return strconv.AppendFloat(dst, number, 'g', -1, 64)
		}
	case graph.Bool:
		if truth, err := strconv.ParseBool(strings.ToLower(trimmed)); err == nil {
			return strconv.AppendBool(dst, truth)
		}
	case graph.JSON:
		s := New(formats.Source{Data: []byte(trimmed)})
		if v := s.Value(); s.Finish() == nil {
			return append(dst, v.Raw...)
		}
	}
	return AppendString(dst, text)
}

// AppendString appends text as a JSON string. The result is ASCII, so it suits a file in any encoding.
func AppendString(dst []byte, text string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case ' ' <= r && r <= '~':
			dst = append(dst, byte(r))
		default:
			var units [2]uint16
			for _, u := range utf16.AppendRune(units[:0], r) {
				dst = append(dst, '\\', 'u', hex[u>>12], hex[u>>8&15], hex[u>>4&15], hex[u&15])
			}
		}
	}
	return append(dst, '"')
}

// AppendMembers appends `, "name": value` for each value in a row.
func AppendMembers(dst []byte, table *graph.Table, row int) []byte {
	for _, column := range table.Columns() {
		if text, ok := column.Get(row); ok {
			dst = AppendString(append(dst, separator...), column.Name)
			dst = AppendValue(append(dst, ": "...), column.Type, text)
		}
	}
	return dst
}

const separator = ", "
