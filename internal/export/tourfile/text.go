package tourfile

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// writeText writes the directions, to be read or printed as they are.
func writeText(t *tour) (*formats.Written, error) {
	var out []byte
	line := func(format string, args ...any) {
		out = append(append(out, oneLine(fmt.Sprintf(format, args...))...), '\n')
	}
	line("%s", cmp.Or(t.Title, "Tour"))
	line("%s", t.Summary())
	for _, id := range t.Skipped {
		line("Skipped as unreachable: %s", id)
	}
	for _, e := range t.Entries() {
		line("")
		for _, instruction := range e.Instructions {
			line("      %s", instruction.Sentence())
		}
		if e.Leg == "" {
			line("%3d.  %s", e.Number, e.ID)
		} else {
			line("%3d.  %s (%s; so far %s)", e.Number, e.ID, e.Leg, e.SoFar)
		}
		if e.Times != "" {
			line("      * %s", e.Times)
		}
		for _, f := range e.Fields {
			line("      * %s: %s", f.Name, f.Value)
		}
	}
	if credit := page.Credit(t.Graph); credit != "" {
		line("")
		line("%s", credit)
	}
	return &formats.Written{Data: out}, nil
}

// oneLine keeps a name from starting a line of its own, or from sending commands to a terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
