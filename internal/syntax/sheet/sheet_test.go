package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func hasID(r Row) bool { return r.Column("id") >= 0 }

var dialects = map[string]string{
	"plain":      "id,n\na,1\nb c,2\n",
	"semicolons": "id;n\r\na;1\r\n\"b c\";2",
	"tabs":       "ID \tn\ra\t1\r\t\rb c\t2\r\r",
	"titles":     "sep=|\n\"Stops\" for Monday, all\n\nid|n\na|1\n  \nb c|2\n|\n",
	"spaces":     "id, n,\n \"a\" , 1,\nb c, 2,,\n",
}

func TestDialects(t *testing.T) {
	for name, text := range dialects {
		s, err := Read("f", []byte(text), hasID)
		if err != nil {
			t.Fatal(name, err)
		}
		var got []string
		for _, row := range s.Rows {
			got = append(got, row.Text(s.Header.Column("id")), row.Text(s.Header.Column("n")))
		}
		if !slices.Equal(got, []string{"a", "1", "b c", "2"}) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestOffsetsAndLines(t *testing.T) {
	const text = "id,n\r\n\"a\r\n\"\"b\", 1\r\nc,2"
	s, err := Read("f", []byte(text), hasID)
	if err != nil {
		t.Fatal(err)
	}
	first, cell := s.Rows[0], s.Rows[0].Cells[1]
	got := fmt.Sprintf("%q %q %q %d", first.Text(0), text[first.Start:first.End], text[cell.Start:cell.End], s.Rows[1].Line)
	if want := `"a\r\n\"b" "\"a\r\n\"\"b\", 1" " 1" 4`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"id,n\na,1\n\"b,2\nc,3\n": "f:3: a quote opens",
		"id,n\n\"a\"b,1\n":        "f:2: text follows",
		"id,n\na,1,5\n":           "f:2: this row has 3 values",
	} {
		if _, err := Read("f", []byte(text), hasID); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, err := ReadAtMost(3, 3, "f", []byte(dialects["plain"]), alone(hasID)); err == nil || !strings.HasPrefix(err.Error(), "f:3: the table has more") {
		t.Error(err)
	}
	if _, err := Read("f", []byte("a,b\n"), hasID); !errors.Is(err, ErrNoHeader) {
		t.Error(err)
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ separator, values, want string }{
		{";", "12,5|1,234|1.234,5|7", "12.5|1.234|1234.5|7"},
		{";", "1,234", "1.234"},
		{";", "1.234|-1e3", "1.234|-1e3"},
		{"\t", "1,234.5|1,234|1.234", "1234.5|1234|1.234"},
		{"\t", "1\u00a0234,5|−４,5|0,125", "1234.5|-4.5|0.125"},
		{"\t", "n/a|1,2,3|NaN|1_0", "n/a|1,2,3|NaN|1_0"},
		{"\t", "1,234", "error"},
		{";", "12,5|1.234", "error"},
	} {
		text := "id" + c.separator + "n\nx" + c.separator + strings.ReplaceAll(c.values, "|", "\nx"+c.separator)
		s, err := Read("f", []byte(text), hasID)
		if err != nil {
			t.Fatal(err)
		}
		values, err := s.Numbers(1)
		if err != nil {
			values = []string{"error"}
		}
		if got := strings.Join(values, "|"); got != c.want {
			t.Errorf("%q: got %q, want %q", c.values, got, c.want)
		}
	}
}

func TestWrittenRowsHoldNoFormula(t *testing.T) {
	got, err := csv.NewReader(bytes.NewReader(AppendRow(nil, "=1+1", " @a", "-1+2", "-1.5", "a;=b", `"`, "'=x", "'s"))).Read()
	if want := []string{"'=1+1", "' @a", "'-1+2", "-1.5", "a;=b", `"`, "''=x", "'s"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range dialects {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Read("f", []byte(text), hasID); err == nil {
			if values, err := s.Numbers(1); err == nil && len(values) != len(s.Rows) {
				t.Errorf("%d values in %d rows", len(values), len(s.Rows))
			}
		}
		s, err := Read("f", AppendRow([]byte("id,n\n"), text, "1"), hasID)
		if err != nil || Restore(s.Rows[0].Text(0)) != text {
			t.Errorf("%q did not come back: %v", text, err)
		}
	})
}
