// Package dimacs reads, writes and annotates the shortest-path graphs of the
// 9th DIMACS Challenge: arcs in a .gr file, and coordinates in a .co file beside it.
package dimacs

import (
	"context"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

const comment = "c "

// Format returns the DIMACS format.
func Format() formats.Format {
	return formats.Format{Name: "dimacs", Extensions: []string{".gr"}, Detect: detect, Read: read, Write: write}
}

func detect(data []byte) bool {
	const headBytes = 1 << 16
	for _, line := range remarks.Lines(string(text.Head(data, headBytes))) {
		switch fields := strings.Fields(strings.ToLower(line)); {
		case strings.HasPrefix(line, comment+"graphtsp: "):
			return true
		case fields[0] != "c":
			return len(fields) >= 4 && fields[0] == "p" && (fields[1] == "sp" || fields[1] == "aux")
		}
	}
	return false
}

// reader holds a .gr file while it is read.
type reader struct {
	*remarks.File
	g       *graph.Graph
	weights *graph.Column
	problem int   // the offset of the problem line
	arcs    int   // as that line declares
	offsets []int // by edge
	points  coordinates
}

func read(ctx context.Context, src formats.Source, _ formats.ReadOptions) (*formats.Document, error) {
	const linesPerCheck = 1 << 16
	file, err := remarks.Open(src, comment)
	if err != nil {
		return nil, err
	}
	r, count := &reader{File: file}, 0
	for at, line := range remarks.Lines(file.Text) {
		if err := r.line(at, line); err != nil {
			return nil, err
		}
		count++
		if count%linesPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	switch {
	case r.g == nil:
		return nil, r.Errorf(len(r.Text), `the file ends before its line "p sp NODES ARCS"; is it cut short, or the .co file in place of the .gr?`)
	case r.g.NumEdges() < r.arcs:
		return nil, r.Errorf(len(r.Text), "the file ends after %d of its %d arcs; is it cut short?", r.g.NumEdges(), r.arcs)
	}
	doc, err := r.Document(r.g, r.problem)
	if err != nil {
		return nil, err
	}
	doc.EdgeLine = func(e graph.Edge) int { return r.Line(r.offsets[e]) }
	if err := r.locate(src, doc); err != nil {
		return nil, err
	}
	return doc, nil
}

// words cuts a line into its letter, in lower case, and three more words. It reports whether those are all.
func words(line string) (w [4]string, exact bool) {
	count := 0
	for word := range strings.FieldsSeq(line) {
		if count == len(w) {
			count++
			break
		}
		w[count] = word
		count++
	}
	w[0] = strings.ToLower(w[0])
	return w, count == len(w)
}

func (r *reader) line(at int, line string) error {
	switch w, exact := words(line); {
	case w[0][0] == 'c':
		return nil
	case w[0] == "p" && strings.EqualFold(w[1], "aux"), w[0] == "v": // a .co file that was joined on
		return r.points.line(r.Source, at, line)
	case w[0] == "p":
		return r.problemLine(at, w, exact)
	case w[0] != "a":
		return r.Errorf(at, "a line of a DIMACS graph starts with c, p or a, not %.20q", w[0])
	case r.g == nil:
		return r.Errorf(at, `the line "p sp NODES ARCS" must come before the first arc`)
	case !exact:
		return r.Errorf(at, `an arc is written "a TAIL HEAD WEIGHT"; is the file cut short?`)
	default:
		return r.arc(at, w)
	}
}

func (r *reader) problemLine(at int, w [4]string, exact bool) error {
	nodes, errNodes := strconv.Atoi(w[2])
	arcs, errArcs := strconv.Atoi(w[3])
	switch {
	case r.g != nil:
		return r.Errorf(at, "this is a second problem line; a file holds one graph")
	case !strings.EqualFold(w[1], "sp"):
		return r.Errorf(at, `the problem is %.20q, but only shortest-path graphs ("p sp") have the costs that a tour needs`, w[1])
	case !exact || errNodes != nil || errArcs != nil || nodes < 0 || arcs < 0:
		return r.Errorf(at, `the problem line is written "p sp NODES ARCS", with two whole numbers`)
	}
	err := r.CheckNodeCount(at, nodes)
	if err != nil {
		return err
	}
	if r.g, err = r.NewGraph(nodes); err != nil {
		return err
	}
	r.g.Directed, r.weights, r.problem, r.arcs = true, r.Weights(r.g), at, arcs
	return nil
}

func (r *reader) arc(at int, w [4]string) error {
	var ends [2]graph.Node
	for i := range ends {
		number, err := strconv.Atoi(w[i+1])
		if err != nil || number < 1 || number > r.g.NumNodes() {
			return r.Errorf(at, "there is no node %.20q: nodes are numbered from 1 to %d", w[i+1], r.g.NumNodes())
		}
		ends[i] = graph.Node(number - 1)
	}
	if r.g.NumEdges() == r.arcs {
		return r.Errorf(at, "there are more arcs than the %d that the problem line declares; correct that line", r.arcs)
	}
	r.offsets = append(r.offsets, at)
	if !remarks.SetWeight(r.weights, r.g.AddEdge(ends[0], ends[1], graph.Forward), w[3]) {
		return r.Errorf(at, "the weight %.20q is not a number; write it like 12 or 12.5", w[3])
	}
	return nil
}
