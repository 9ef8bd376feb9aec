package flat

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// Field is an attribute as it will be written.
type Field struct {
	Name string
	Type graph.Type
	// Get returns the value for a node or an arc; for the graph, row is 0.
	Get func(row int) (string, bool)
}

// Fields are the attributes of the graph, of its nodes or of its arcs.
type Fields struct {
	List []Field
	Rows int

	renamed []string
}

// FieldsOf returns the attributes of a table that have any value.
func FieldsOf(table *graph.Table, rows int) Fields {
	fields := Fields{Rows: rows}
	for _, column := range table.Columns() {
		if column.Count() > 0 {
			fields.List = append(fields.List, Field{column.Name, column.Type, column.Get})
		}
	}
	return fields
}

// Find returns the field of this name, or nil.
func (f *Fields) Find(name string) *Field {
	if i := slices.IndexFunc(f.List, func(field Field) bool { return field.Name == name }); i >= 0 {
		return &f.List[i]
	}
	return nil
}

// Remove leaves out the field of this name, if there is one.
func (f *Fields) Remove(name string) {
	f.List = slices.DeleteFunc(f.List, func(field Field) bool { return field.Name == name })
}

// Rename frees a name that the format needs, by adding underscores to the field that has it.
func (f *Fields) Rename(name string) {
	field, fresh := f.Find(name), name
	if field == nil {
		return
	}
	for f.Find(fresh) != nil {
		fresh += "_"
	}
	field.Name = fresh
	f.renamed = append(f.renamed, name+" to "+fresh)
}

// Reserve frees a name for values that the format writes itself. A field that only repeats them is left out.
func (f *Fields) Reserve(name string, own func(row int) (string, bool)) {
	repeats := func(row int, value string) bool {
		ours, ok := own(row)
		return ok && ours == value
	}
	if f.Every(f.Find(name), repeats) {
		f.Remove(name)
	}
	f.Rename(name)
}

// Put adds a field, after making room for it as Reserve does.
func (f *Fields) Put(field Field) {
	f.Reserve(field.Name, field.Get)
	f.List = append(f.List, field)
}

// PutFirst is Put for text that every row has, and that goes before the other fields.
func (f *Fields) PutFirst(name string, value func(row int) string) {
	get := func(row int) (string, bool) { return value(row), true }
	f.Reserve(name, get)
	f.List = slices.Insert(f.List, 0, Field{Name: name, Type: graph.String, Get: get})
}

// Every reports whether each value of a field passes a test. A nil field has no values.
func (f *Fields) Every(field *Field, test func(row int, value string) bool) bool {
	for row := 0; field != nil && row < f.Rows; row++ {
		if value, ok := field.Get(row); ok && !test(row, value) {
			return false
		}
	}
	return true
}

// AppendJSON appends a row as a JSON object.
func (f *Fields) AppendJSON(data []byte, row int) []byte {
	data = append(data, '{')
	separator := ""
	for _, field := range f.List {
		if value, ok := field.Get(row); ok {
			data = jsonscan.AppendString(append(data, separator...), field.Name)
			data, separator = jsonscan.AppendValue(append(data, ": "...), field.Type, value), ", "
		}
	}
	return append(data, '}')
}
