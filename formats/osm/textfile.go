package osm

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/splice"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// textReader is what the readers of XML and JSON share. It holds the nodes until the ways have said which are wanted.
type textReader struct {
	keeps wayFilter
	file  extract
	nodes []node
}

func (r *textReader) extract(rewrite func(*relation) ([]byte, error)) *extract {
	r.file.rewrite = rewrite
	r.file.loadNodes = func(table *nodeTable) error {
		for i := range r.nodes {
			table.offer(&r.nodes[i])
		}
		return nil
	}
	return &r.file
}

// stoppedEarly returns why to refuse a file that has this remark from Overpass, or "".
func stoppedEarly(remark string) string {
	if !strings.Contains(remark, "runtime error") {
		return ""
	}
	return fmt.Sprintf("the server stopped before the end of this download (%s); download it again", strings.TrimSpace(remark))
}

type span struct{ start, end int }

// textWriter splices a relation into a file.
type textWriter struct {
	data     []byte
	encoding text.Encoding
	spell    func(r *relation, lineEnd string) string
	escape   func(rune) string
	// ours are the relations of earlier annotations, each with what sets it off from its neighbour.
	ours []span
	end  int // of the last element that is not ours
}

func (w *textWriter) rewrite(r *relation) ([]byte, error) {
	var edits splice.Edits
	for _, s := range w.ours {
		edits.Delete(s.start, s.end)
	}
	if r != nil {
		edits.Insert(w.end, w.spell(r, w.lineEnd()))
	}
	return w.encoding.Encode(edits.Apply(w.data), w.escape), nil
}

func (w *textWriter) lineEnd() string {
	switch i := bytes.IndexAny(w.data[:w.end], "\r\n"); {
	case i < 0 || w.data[i] == '\n':
		return "\n"
	case w.data[i+1] == '\n':
		return "\r\n"
	}
	return "\r"
}
