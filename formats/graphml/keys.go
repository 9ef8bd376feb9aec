package graphml

import (
	"cmp"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// domain is a kind of element that has attributes.
type domain uint8

const (
	onGraph domain = iota
	onNode
	onEdge
	domains
)

var domainNames = [domains]string{"graph", "node", "edge"}

// jsonNote is the description by which a key of strings says that they are JSON.
const jsonNote = "JSON"

// key declares an attribute.
type key struct {
	id, name, target string
	typ              graph.Type
	fallback         *string
	// ours marks an annotation, and drawing one of yEd's nameless keys.
	ours, drawing bool
	columns       [domains]*graph.Column
}

func (k *key) serves(d domain) bool { return k.target == "all" || k.target == domainNames[d] }

// keyring holds a file's keys. One id may name a different key in each domain.
type keyring struct {
	list []*key
	byID [domains]map[string]*key
	// anywhere has every id, whatever its domain.
	anywhere map[string]*key
	// complete means that the whole file was searched for keys.
	complete bool
}

func newKeyring() keyring {
	return keyring{byID: [domains]map[string]*key{{}, {}, {}}, anywhere: map[string]*key{}}
}

// find also takes a key of another domain, since Cytoscape declares its edges' keys for nodes.
func (ring *keyring) find(d domain, id string) *key {
	return cmp.Or(ring.byID[d][id], ring.anywhere[id])
}

// parseKey reads a <key> element.
func parseKey(s *xmlscan.Scanner) *key {
	attr := func(name string) string {
		value, _ := s.Attr(name)
		return value
	}
	k := &key{id: attr("id"), target: cmp.Or(strings.ToLower(attr("for")), "all"), typ: parseType(attr("attr.type"))}
	k.name, k.drawing = cmp.Or(attr("attr.name"), k.id), attr("yfiles.type") != ""
	k.ours = strings.HasPrefix(k.name, formats.Prefix)
	if k.id == "" {
		s.Failf(s.Start, `this <key> has no id; add id="..."`)
	}
	for depth := s.Depth(); s.Child(depth); {
		element := s.Name
		switch text, plain := s.Text(); {
		case element == "default" && plain:
			k.fallback = &text
		case element == "desc" && text == jsonNote && k.typ == graph.String:
			k.typ = graph.JSON
		}
	}
	return k
}

func parseType(name string) graph.Type {
	switch strings.ToLower(name) {
	case "int", "integer", "long":
		return graph.Int
	case "float", "double":
		return graph.Float
	case "boolean":
		return graph.Bool
	}
	return graph.String
}

// declare adds the key that started at this offset.
func (ring *keyring) declare(k *key, s *xmlscan.Scanner, start int) {
	for d := range domains {
		if !k.serves(d) {
			continue
		}
		if earlier := ring.byID[d][k.id]; earlier != nil && earlier.name != k.name {
			s.Failf(start, "the key id %q names both %q and %q; give each its own id", k.id, earlier.name, k.name)
		}
		ring.byID[d][k.id] = k
	}
	ring.list, ring.anywhere[k.id] = append(ring.list, k), k
}

// searchAhead declares the keys that stand after the offset, which some writers put below the graph.
func (ring *keyring) searchAhead(src formats.Source, after int) error {
	ring.complete = true
	s := xmlscan.New(src)
	for s.Child(0); s.Child(1); {
		if start := s.Start; s.Name == "key" && start > after {
			ring.declare(parseKey(s), s, start)
		}
	}
	return s.Err()
}

// value returns a key's text as it is stored. Under any type but string, blank text is no value.
func (k *key) value(text string) (string, bool) {
	if k.typ == graph.String {
		return text, true
	}
	text = strings.TrimSpace(text)
	return text, text != ""
}

// column returns where a key's values go. NetworkX gives one name several keys when its values differ in type.
func (k *key) column(d domain, table *graph.Table) *graph.Column {
	if k.columns[d] == nil {
		column := table.Add(k.name, k.typ)
		switch numeric := func(t graph.Type) bool { return t == graph.Int || t == graph.Float }; {
		case column.Type == k.typ:
		case numeric(column.Type) && numeric(k.typ):
			column.Type = graph.Float
		default:
			column.Type = graph.String
		}
		k.columns[d] = column
	}
	return k.columns[d]
}
