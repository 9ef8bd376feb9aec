package feature

import (
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// Field is one value of a feature. It is kept as JSON, which tells text, numbers and truth values apart and loses no digit.
type Field struct {
	Name  string
	Value jsonscan.Value
}

// Fields leave out what is null.
type Fields []Field

// Find returns a field, preferring the exact spelling of its name to another letter case. Its name is empty when there is none.
func (list Fields) Find(name string) (found Field) {
	for _, f := range list {
		if f.Name == name {
			return f
		}
		if len(f.Name) == len(name) && strings.EqualFold(f.Name, name) {
			found = f
		}
	}
	return found
}

// Has reports whether a field has a value.
func (list Fields) Has(name string) bool { return list.Find(name).Value.Kind != jsonscan.Invalid }

// Text returns a field as trimmed text, in which the number 1.0 is 1, or "".
func (list Fields) Text(name string) string {
	value := list.Find(name).Value
	if value.Kind == jsonscan.Number {
		if whole, fraction, _ := strings.Cut(value.Raw, "."); strings.Trim(fraction, "0") == "" {
			return whole
		}
	}
	return strings.TrimSpace(value.Text())
}

// String returns text as a value.
func String(text string) jsonscan.Value {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c == '"' || c == '\\' {
			return jsonscan.Value{Kind: jsonscan.String, Raw: string(jsonscan.AppendString(nil, text))}
		}
	}
	return jsonscan.Value{Kind: jsonscan.String, Raw: `"` + text + `"`}
}

// Number returns a number, spelled as JSON spells it, as a value.
func Number(text string) jsonscan.Value { return jsonscan.Value{Kind: jsonscan.Number, Raw: text} }

// Bool returns a truth value.
func Bool(truth bool) jsonscan.Value {
	if truth {
		return jsonscan.Value{Kind: jsonscan.Bool, Raw: "true"}
	}
	return jsonscan.Value{Kind: jsonscan.Bool, Raw: "false"}
}
