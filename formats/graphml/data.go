package graphml

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// data reads a <data> element into a row.
func (r *reader) data(d domain, row int) {
	s, start := r.s, r.s.Start
	id := r.required("key")
	k := r.keys.byID[d][id]
	if k == nil {
		k = r.strayKey(d, id)
	}
	switch {
	case k == nil:
	case k.drawing:
		r.extra("yEd's shapes and styles")
		r.drawing.read(s, r.table(d, false), d, row)
	default:
		text, plain := s.Text()
		if k.ours {
			r.file.cutElement(start, s.End)
		}
		if !plain {
			r.extra("XML inside <data> elements")
		} else {
			r.store(d, row, k, text)
		}
	}
}

func (r *reader) store(d domain, row int, k *key, text string) {
	if value, ok := k.value(text); ok && row != noRow {
		k.column(d, r.table(d, k.ours)).Set(row, value)
	}
}

// plainKey gives the key of a <data> element that needs only storing.
func (r *reader) plainKey(d domain, child *xmlscan.Scanner) (*key, bool) {
	id, _ := child.Attr("key")
	k := r.keys.find(d, id)
	return k, child.Name == "data" && k != nil && !k.drawing && !k.ours
}

// strayKey handles data whose key is not declared above it for this domain.
func (r *reader) strayKey(d domain, id string) *key {
	if !r.keys.complete {
		// The scan reaches any syntax error itself, but not a clash between the keys that it now skips.
		r.keyError = r.keys.searchAhead(r.file.src, r.s.Start)
	}
	k := r.keys.find(d, id)
	if k == nil && r.chosen && r.keyError == nil {
		r.s.Failf(r.s.Start, `the key %q is not declared; add <key id=%[1]q for=%q attr.name="..."/> above the graph`, id, domainNames[d])
	}
	return k
}

func (r *reader) table(d domain, annotations bool) *graph.Table {
	if annotations {
		return annotationTables(&r.doc.Annotations)[d]
	}
	return [domains]*graph.Table{&r.g.Attrs, &r.g.NodeAttrs, &r.g.EdgeAttrs}[d]
}

// applyDefaults gives each key's default to the rows without a value. It counts first, so that refusing takes no memory.
func (r *reader) applyDefaults() error {
	values := 0
	r.eachDefault(func(_ *key, d domain, _ string) { values += len(r.file.slots[d]) })
	if values > limits.DefaultValues {
		return fault.At(r.file.src.Name, 0, "the keys' defaults would make more than %d values, which is the limit; remove those that are not needed", limits.DefaultValues)
	}
	r.eachDefault(func(k *key, d domain, value string) {
		column := k.column(d, r.table(d, false))
		for row := range r.file.slots[d] {
			if _, has := column.Get(row); !has {
				column.Set(row, value)
			}
		}
	})
	return nil
}

// eachDefault visits each key's default, once for each domain that the key serves.
func (r *reader) eachDefault(visit func(k *key, d domain, value string)) {
	for _, k := range r.keys.list {
		if k.fallback == nil || k.drawing || k.ours {
			continue
		}
		value, ok := k.value(*k.fallback)
		for d := range r.file.slots {
			if ok && k.serves(domain(d)) {
				visit(k, domain(d), value)
			}
		}
	}
}
