package edgelist

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/csvlayer"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// file is an edge list that was read.
type file struct {
	*sheet.Sheet
	src      formats.Source
	encoding text.Encoding
	// records has one entry for each of Rows.
	records []record
	// edgeRows gives each edge's row, and nodeRows the first row that names each node.
	edgeRows, nodeRows []int
}

// record is what one row stands for.
type record struct {
	nodes [2]graph.Node
	// edges are the row's edge and, with reverse_cost, the one that runs back. Either may be NoEdge.
	edges [2]graph.Edge
}

type reader struct {
	*file
	doc   *formats.Document
	g     *graph.Graph
	names fields.Names
	ends  [2]int
	// costs are the values of a cost and of that for the way back, if the table has such a pair.
	costs [2][]string
	// used marks the columns that are not attributes of the edges.
	used []bool
}

func read(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	src.Data = data
	f, g := &file{src: src, encoding: encoding}, &graph.Graph{}
	f.Sheet, err = sheet.Read(src.Name, data, isHeader)
	if errors.Is(err, sheet.ErrNoHeader) {
		return f.readLayer(ctx, opts)
	} else if err != nil {
		return nil, err
	}
	// The options for a road layer have no other meaning.
	if (opts.Layer != formats.LayerOptions{} || opts.OSM.IsSet()) && csvlayer.HasShapes(f.Sheet) {
		return f.readLayer(ctx, opts)
	}
	r := &reader{file: f, g: g, names: namesOf(f.Header), used: make([]bool, len(f.Header.Cells))}
	r.doc = &formats.Document{Graph: g, Annotate: f.annotate, EdgeLine: func(e graph.Edge) int { return f.Rows[f.edgeRows[e]].Line }}
	for _, step := range []func() error{r.checkHeader, r.addNodes, r.addEdges, r.readAnnotations, r.readAttributes} {
		if err := cmp.Or(step(), ctx.Err()); err != nil {
			return nil, err
		}
	}
	flat.Locate(g)
	return r.doc, nil
}

// name returns a column's name.
func (f *file) name(column int) string { return sheet.Restore(f.Header.Cells[column].Text) }

// column finds a column by its exact name, or else ignoring case. It returns -1 if there is none.
func (f *file) column(name string) int {
	if exact := slices.IndexFunc(f.Header.Cells, func(c sheet.Cell) bool { return c.Text == name }); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(f.Header.Cells, func(c sheet.Cell) bool { return strings.EqualFold(c.Text, name) })
}

func (f *file) errorf(row sheet.Row, format string, args ...any) error {
	return fault.At(f.src.Name, row.Line, format, args...)
}

func (r *reader) checkHeader() error {
	seen := map[string]bool{}
	for column := range r.Header.Cells {
		name := r.name(column)
		if seen[name] && name != "" {
			return r.errorf(r.Header, "two columns are called %q; rename one", name)
		}
		// A nameless column is usually the row numbers that pandas and R add.
		seen[name], r.used[column] = true, name == "" || strings.HasPrefix(name, formats.Prefix)
	}
	return nil
}

func (r *reader) addNodes() error {
	ends := r.names.Ends()[0]
	r.ends = [2]int{r.column(ends[0]), r.column(ends[1])}
	trim := fields.WholeIDs(func(yield func(string) bool) {
		for _, row := range r.Rows {
			if !yield(row.Text(r.ends[0])) || !yield(row.Text(r.ends[1])) {
				return
			}
		}
	})
	r.used[r.ends[0]], r.used[r.ends[1]] = true, true
	r.records = make([]record, len(r.Rows))
	for i, row := range r.Rows {
		for side, column := range r.ends {
			id := trim(sheet.Restore(row.Text(column)))
			if id == "" {
				return r.errorf(row, "this row has no %s; fill it in, or remove the row", r.name(column))
			}
			v, fresh := r.g.AddNode(id)
			r.records[i].nodes[side] = v
			if fresh {
				r.nodeRows = append(r.nodeRows, i)
			}
		}
	}
	return nil
}

func (r *reader) addEdges() error {
	directions, err := r.directions()
	if err != nil {
		return err
	}
	r.g.Directed = len(r.Rows) == 0
	for i := range r.records {
		record := &r.records[i]
		for back, direction := range directions[i] {
			record.edges[back] = graph.NoEdge
			if direction != closed {
				record.edges[back] = r.g.AddEdge(record.nodes[back], record.nodes[1-back], direction)
				r.edgeRows, r.g.Directed = append(r.edgeRows, i), r.g.Directed || direction != graph.Both
				r.noteProhibitive(record.edges[back], i, back)
			}
		}
	}
	return nil
}
