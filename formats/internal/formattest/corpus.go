package formattest

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/dev/tsv"
)

// Corpus runs a test on each public file of a folder, with its row of SOURCES.tsv.
func Corpus(t *testing.T, folder string, test func(t *testing.T, source tsv.Row, data []byte)) {
	rows, err := tsv.Read(testenv.Shared(t, "corpus", "SOURCES.tsv"))
	rows = slices.DeleteFunc(rows, func(row tsv.Row) bool { return !strings.HasPrefix(row["file"], folder+"/") })
	if err != nil || len(rows) == 0 {
		t.Fatalf("no files in %s: %v", folder, err)
	}
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			data, err := os.ReadFile(testenv.Shared(t, "corpus", row["file"]))
			if err != nil {
				t.Fatal(err)
			}
			test(t, row, data)
		})
	}
}
