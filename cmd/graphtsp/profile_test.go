package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkUsualWork makes the profile that guides the compiler in a release.
func BenchmarkUsualWork(b *testing.B) {
	const extract = "../../samples/wilmington.osm.pbf"
	folder := b.TempDir()
	must := func(b *testing.B, args ...string) {
		var messages strings.Builder
		if run(b.Context(), append([]string{"graphtsp"}, args...), nil, io.Discard, &messages) != 0 {
			b.Fatal(messages.String())
		}
	}
	streets := filepath.Join(folder, "streets.graphml.gz")
	must(b, "convert", extract, "-o", streets)
	for _, work := range [][2]string{{streets, "25"}, {streets, "100"}, {extract, "25"}} {
		b.Run(filepath.Base(work[0])+"-"+work[1], func(b *testing.B) {
			for seed := 1; b.Loop(); seed++ {
				must(b, "solve", work[0], "--random-stops", work[1], "--seed", fmt.Sprint(seed), "--threads", "1", "--report", "-")
			}
		})
	}
}
