package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/limits"
)

// numbered repeats a pattern that has one %d.
func numbered(pattern string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, pattern, i)
	}
	return text.String()
}

// spaces is gzip data that expands to so many MiB.
func spaces(mebibytes int) string {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	_, _ = w.Write(bytes.Repeat([]byte(" "), 1<<20))
	_ = w.Close()
	return strings.Repeat(member.String(), mebibytes)
}

func TestPassingALimitIsRefusedBeforeMemoryFills(t *testing.T) {
	const mostAllocated = 200 << 20
	road := filepath.Join(t.TempDir(), "road.gv")
	if err := os.WriteFile(road, []byte("graph { a -- b [cost=1] }"), 0o600); err != nil {
		t.Fatal(err)
	}
	deep := func(open string) string { return strings.Repeat(open, limits.Nesting+1) }
	asMap, asStops := []string{"info", "-"}, []string{"solve", road, "--stops-file", "-"}
	for _, c := range []struct {
		name  string
		args  []string
		input string
	}{
		{"expansion", asMap, spaces(2 * limits.ExpandedBytes >> 20)},
		{"subgraphs", asMap, "graph" + deep("{ ") + "{"},
		{"elements", asMap, "<graphml>" + deep("<a>")},
		{"lists", asMap, `{"links": [], "nodes": [{"a": ` + deep("[")},
		{"fan", asMap, "graph { {" + numbered("a%d ", 3000) + "} -- {" + numbered("b%d ", 3000) + "} }"},
		{"DOT defaults", asMap, "graph { node [" + numbered("k%d=1 ", 5000) + "] " + numbered("a%d ", 5000) + "}"},
		{"GraphML defaults", asMap, "<graphml>" + numbered(`<key id="k%d" for="node"><default>1</default></key>`, 5000) +
			"<graph>" + numbered(`<node id="%d"/>`, 5000) + "</graph></graphml>"},
		{"short rows", asMap, "source,target" + numbered(",c%d", 5000) + strings.Repeat("\na,b", 2_000_000)},
		{"dimension", asMap, "TYPE: TSP\nDIMENSION: 3001\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"},
		{"declared nodes", asMap, "p sp 2000000000 1\na 1 2 3\n"},
		{"packed stops", asStops, spaces(limits.StopListBytes>>20 + 1)},
		{"rows", asStops, "x,y" + strings.Repeat("\n1,1", 2_000_000)},
		{"waypoints", asStops, "<gpx>" + strings.Repeat(`<wpt lat="1" lon="1"/>`, 500_000) + "</gpx>"},
		{"points", asStops, `{"type": "MultiPoint", "coordinates": [[1,1]` + strings.Repeat(",[1,1]", 2_000_000) + "]}"},
	} {
		var stderr strings.Builder
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		code := run(t.Context(), append([]string{"graphtsp"}, c.args...), strings.NewReader(c.input), io.Discard, &stderr)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; code != 3 || !strings.Contains(stderr.String(), "limit") || allocated > mostAllocated {
			t.Errorf("%s: exit %d after allocating %d MiB: %.200s", c.name, code, allocated>>20, stderr.String())
		}
	}
}
