package graphml

import (
	"cmp"
	"slices"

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
		r.learn(d, k)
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

// usualData is a <data> tag as the file spells it.
type usualData struct {
	tag xmlscan.Tag
	key *key
}

// learn notes the tag of a key that is new in a domain.
func (r *reader) learn(d domain, k *key) {
	const most = 32 // since each element is tried for all of them
	tag, opens := r.s.Tag()
	if opens && !k.ours && len(r.usual[d]) < most && !slices.ContainsFunc(r.usual[d], func(u usualData) bool { return u.key == k }) {
		r.usual[d] = append(r.usual[d], usualData{tag, k})
	}
}

// usualData reads <data> elements for as long as they come spelled and ordered as before, which nearly all do.
func (r *reader) usualData(d domain, row int) {
	for _, usual := range r.usual[d] {
		if text, found := r.s.Twin(usual.tag); found {
			r.store(d, row, usual.key, text)
		}
	}
}

// strayKey handles data whose key is not declared above it for this domain.
func (r *reader) strayKey(d domain, id string) *key {
	if !r.keys.complete {
		// The scan reaches any syntax error itself, but not a clash between the keys that it now skips.
		r.keyError = r.keys.searchAhead(r.file.src, r.s.Start)
	}
	// Cytoscape declares its edges' keys for nodes.
	k := cmp.Or(r.keys.byID[d][id], r.keys.anywhere[id])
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
