package jsonscan

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/splice"
)

func scan(text string) *Scanner { return New(formats.Source{Name: "f.json", Data: []byte(text)}) }

func check(text string) error {
	s := scan(text)
	s.Value()
	return s.Finish()
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "cut short",
		`{"a": [1, 2`:                         "cut short",
		"{\n\"a\": 1,\n}":                     "f.json:3: found '}' where a name",
		"[1 2]":                               "a comma or ]",
		`["a\x"]`:                             "backslash",
		"[\"a\n\"]":                           "line break",
		"{} {}":                               "one document",
		strings.Repeat("[", limits.Nesting+1): "limit",
	} {
		if err := check(text); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestSetWidensTheType(t *testing.T) {
	for list, want := range map[string]struct {
		typ   graph.Type
		first string
	}{
		`[1, null, -2]`: {graph.Int, "1"},
		`[1, NaN, 2]`:   {graph.Float, "1"},
		`["a\"", "b"]`:  {graph.String, `a"`},
		`["a\"", 1]`:    {graph.JSON, `"a\""`},
		`[true, false]`: {graph.Bool, "true"},
		`[true, [1]]`:   {graph.JSON, "true"},
	} {
		var table graph.Table
		s, row := scan(list), 0
		s.Array(func() { Set(&table, "a", row, s.Value()); row++ })
		if first, _ := table.Column("a").Get(0); table.Column("a").Type != want.typ || first != want.first {
			t.Errorf("%s: type %d, first value %s", list, table.Column("a").Type, first)
		}
	}
}

func fill(text string, table *graph.Table) string {
	var edits splice.Edits
	scan(text).Slot(func(string) {}).Fill(&edits, table, 0)
	return string(edits.Apply([]byte(text)))
}

func TestSlot(t *testing.T) {
	var table graph.Table
	table.Add("tsp_a", graph.Int).Set(0, "1")
	table.Add("tsp_b", graph.String).Set(0, "é")
	for _, text := range []string{"{}", "{ }", "{\n \"x\": 1\n}"} {
		once := fill(text, &table)
		if !json.Valid([]byte(once)) || !strings.Contains(once, `"tsp_a": 1`) || fill(once, &table) != once || fill(once, nil) != text {
			t.Errorf("%q became %q", text, once)
		}
	}
	if got := fill(`{"tsp_a": 1, "tsp_b": 2, "x": 3, "tsp_c": 4, "y": 5}`, nil); got != `{"x": 3, "y": 5}` {
		t.Errorf("reordered annotations left %s", got)
	}
}

func FuzzScanner(f *testing.F) {
	for _, seed := range []string{`{"a": [1.5e-3, -0, true, null, {}], "tsp_b": "\u00e9\n"}`, `"\ud83d\ude00"`, "01", "1.", "[1,]", "😀\x01"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		err := check(text)
		extended := strings.ContainsAny(text, "NI\ufeff") || len(text) > limits.Nesting
		if valid := json.Valid([]byte(text)); !extended && valid != (err == nil) {
			t.Fatalf("%q: valid is %v, yet the error is %v", text, valid, err)
		}
		if err == nil && scan(text).Peek() == Object && check(fill(text, nil)) != nil {
			t.Fatalf("stripping broke %q", text)
		}
		if back := scan(string(AppendString(nil, text))).Value().Text(); utf8.ValidString(text) && back != text {
			t.Fatalf("%q came back as %q", text, back)
		}
	})
}
