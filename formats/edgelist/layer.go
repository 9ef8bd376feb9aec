package edgelist

import (
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/gis/csvlayer"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/sheet"
)

// readLayer reads a table of lines in well-known text.
func (f *file) readLayer(ctx context.Context, opts formats.ReadOptions) (*formats.Document, error) {
	var err error
	f.Sheet, err = csvlayer.Table(f.src)
	if errors.Is(err, sheet.ErrNoHeader) {
		return nil, fault.At(f.src.Name, 1, "an edge list needs a header that names the ends of the edges, or a column of lines in well-known text; "+
			"add a first line such as source,target,cost (a table of stops goes to Stops.List or graphtsp.FromPoints, and a matrix needs the same names in its first row and its first column)")
	} else if err != nil {
		return nil, err
	}
	l, err := csvlayer.Read(ctx, f.src, f.Sheet)
	if err != nil {
		return nil, err
	}
	return layer.Read(ctx, layer.Source{Layer: l, Store: f.storeLayer}, opts)
}

// storeLayer keeps a layer's annotations in new columns, as JSON.
func (f *file) storeLayer(n *layer.Network, doc *formats.Document) {
	doc.Annotations = n.Annotations(nil, func(i int) (marks feature.Fields) {
		for column, cell := range f.Rows[i].Cells {
			if cell.Text != "" && f.ours(column) {
				marks = append(marks, feature.Field{Name: f.name(column), Value: layer.Value(sheet.Restore(cell.Text))})
			}
		}
		return marks
	})
	doc.Annotate = func(a *formats.Annotations) ([]byte, error) {
		var columns []sheet.Column
		for _, column := range n.FoldedMarks(a).Columns() {
			columns = append(columns, sheet.Column{Name: column.Name, Value: func(row int) string { return cellOf(column, row) }})
		}
		return f.withColumns(columns), nil
	}
}

func cellOf(column *graph.Column, row int) string {
	if value, has := column.Get(row); has {
		return string(jsonscan.AppendValue(nil, column.Type, value))
	}
	return ""
}
