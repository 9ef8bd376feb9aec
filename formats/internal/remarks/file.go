// Package remarks serves the line-based formats that have only numbers, DIMACS
// and TSPLIB. It keeps ids, attributes and annotations in their comment lines,
// one value to a line:
//
//	c graphtsp: node 3 tsp_stop "1"
package remarks

import (
	"iter"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const tag = "graphtsp: "

// File is a text file whose remarks have been read.
type File struct {
	// Source is the file as UTF-8, and Text the same as a string.
	formats.Source
	Text string

	encoding text.Encoding
	lead     string // of each of our lines
	remarks  []remark
}

// Open decodes a file in which a comment line starts with comment.
func Open(src formats.Source, comment string) (*File, error) {
	f := &File{Source: src, lead: comment + tag}
	var err error
	if f.Data, f.encoding, err = text.Decode(src); err != nil {
		return nil, err
	}
	f.Text = string(f.Data)
	if strings.Contains(f.Text, f.lead) {
		f.scan()
	}
	return f, nil
}

// Lines yields each line that is not blank, without the space around it, and the offset at which it starts.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(text); {
			next := nextLine(text, at)
			if line := strings.TrimSpace(text[at:next]); line != "" && !yield(at, line) {
				return
			}
			at = next
		}
	}
}

// nextLine returns the offset after the LF, CRLF or CR that ends a line.
func nextLine(text string, at int) int {
	for ; at < len(text); at++ {
		if text[at] == '\n' || text[at] == '\r' && !strings.HasPrefix(text[at:], "\r\n") {
			return at + 1
		}
	}
	return at
}

// lineEnd returns the end of the file's first line.
func (f *File) lineEnd() string {
	first := f.Text[:nextLine(f.Text, 0)]
	if end := first[len(strings.TrimRight(first, "\r\n")):]; end != "" {
		return end
	}
	return "\n"
}

// CheckNodeCount refuses a declared number of nodes that would take memory out of step with the file.
func (f *File) CheckNodeCount(offset, count int) error {
	if limit := min(limits.DeclaredNodes, limits.UnmentionedNodes+len(f.Text)); count > limit {
		return f.Errorf(offset, "%d nodes are declared, but the limit for a file of this size is %d; check the number", count, limit)
	}
	return nil
}
