package formattest

import (
	"errors"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Fuzz checks that any file is either refused as bad input, or can be stripped, annotated and converted.
func Fuzz(f *testing.F, format formats.Format, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const large = 10_000
		format.Detect([]byte(text))
		doc, err := parse(t, format, []byte(text))
		if err != nil && !errors.Is(err, fault.ErrInput) {
			t.Fatalf("not reported as bad input: %v", err)
		}
		if err != nil || doc.Graph.NumNodes()+doc.Graph.NumEdges() > large {
			return
		}
		Annotate(t, format, doc, Marks(doc.Graph, 2))
		if format.Write == nil {
			return
		}
		written, err := format.Write(doc.Graph)
		if refusal := (*fault.Error)(nil); errors.As(err, &refusal) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if back := Read(t, format, written.Data).Graph; back.NumEdges() < doc.Graph.NumEdges() {
			t.Fatalf("writing lost edges: %q", written.Data)
		}
	})
}
