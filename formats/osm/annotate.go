package osm

import (
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Annotations are the tags of one relation. A key is the annotation's name, then
// for a node or an edge which one, then for a value that goes on, which part.
const (
	markerKey  = formats.Prefix + "annotation"
	nodeInfix  = ":node:"
	edgeInfix  = ":way:"
	partInfix  = "#"
	maxTagSize = 255 // OpenStreetMap's limit, in characters
)

func (r relation) isOurs() bool { return r.tags.Get(markerKey) != "" }

// freshID keeps a sorted file sorted, and lies far above any real relation's id.
func freshID(highest int64) int64 {
	const floor = 1_000_000_000
	if highest == math.MaxInt64 {
		return -floor
	}
	return max(highest+1, floor)
}

// relation returns what stores the annotations, or nil when there are none.
func (m *roadMap) relation(id int64, a *formats.Annotations) *relation {
	if a == nil {
		return nil
	}
	var stored tags
	store := func(table *graph.Table, suffix func(row int) string) {
		for _, column := range table.Columns() {
			for row, value := range column.All() {
				stored = appendParts(stored, column.Name+suffix(row), escape(value))
			}
		}
	}
	store(&a.Graph, func(int) string { return "" })
	store(&a.Nodes, func(v int) string { return nodeInfix + m.graph.ID(graph.Node(v)) })
	store(&a.Edges, func(e int) string { return edgeInfix + m.stretch(graph.Edge(e)).String() })
	if len(stored) == 0 && a.Tour == nil {
		return nil
	}
	r := &relation{object: object{id: id, version: 1, tags: tags{{Key: "type", Value: "graphtsp"}}}}
	if a.Tour != nil {
		r.tags = tags{{Key: "type", Value: "route"}, {Key: "route", Value: m.profile.Route}, {Key: "name", Value: "graphtsp tour"}}
		if a.Tour.Closed {
			r.tags = append(r.tags, tag{Key: "roundtrip", Value: "yes"})
		}
		r.members = m.tourMembers(a.Tour)
	}
	r.tags = slices.Concat(r.tags, tags{{Key: markerKey, Value: "graphtsp"}}, stored)
	return r
}

// tourMembers lists the stops and then the ways, both in order.
func (m *roadMap) tourMembers(tour *graph.Tour) (list []member) {
	for _, stop := range tour.Stops {
		list = append(list, member{nodeMember, m.nearestID(stop), "stop"})
	}
	var previous course
	for _, leg := range tour.Legs {
		for _, step := range leg.Steps {
			c, role := m.course(step.Dart.Edge()), "forward"
			if step.Dart.Reversed() {
				c = c.reversed()
			}
			if c.last < c.first {
				role = "backward"
			}
			next := member{wayMember, c.way, role}
			goesOn := step.From > 0 || c.first == previous.last
			if len(list) == 0 || list[len(list)-1] != next || !goesOn {
				list = append(list, next)
			}
			previous = c
		}
	}
	return list
}

// nearestID returns the file's node that is nearest to a stop along its edge.
func (m *roadMap) nearestID(stop graph.Stop) int64 {
	if stop.Node != graph.NoNode {
		return m.fileID(stop.Node)
	}
	line, ids := m.graph.AppendLine(nil, stop.Edge.Dart()), m.nodeIDs(stop.Edge)
	left := stop.Fraction * graph.Geographic.Length(line)
	for i := range len(line) - 1 {
		segment := graph.Geographic.Distance(line[i], line[i+1])
		if left <= segment/2 {
			return ids[i]
		}
		left -= segment
	}
	return ids[len(ids)-1]
}

// appendParts spreads a value over as many tags as it needs.
func appendParts(list tags, key, value string) tags {
	if len(value) <= maxTagSize {
		return append(list, tag{Key: key, Value: value})
	}
	part := 1
	for chunk := range slices.Chunk([]rune(value), maxTagSize) {
		list, part = append(list, tag{Key: partKey(key, part), Value: string(chunk)}), part+1
	}
	return list
}

func partKey(key string, part int) string {
	if part == 1 {
		return key
	}
	return key + partInfix + strconv.Itoa(part)
}

// escape writes what XML cannot hold, and the percent sign, as in a URL.
func escape(value string) string {
	var out strings.Builder
	for value != "" {
		r, size := utf8.DecodeRuneInString(value)
		if r < ' ' || r == '%' || r == utf8.RuneError || r == 0xFFFE || r == 0xFFFF {
			out.WriteString(url.PathEscape(value[:size]))
		} else {
			out.WriteRune(r)
		}
		value = value[size:]
	}
	return out.String()
}

// annotations reads a relation's tags back. It leaves out nodes and edges that
// the graph lacks, as it may when the file was annotated under another profile.
func (m *roadMap) annotations(r *relation) (a formats.Annotations) {
	if r == nil {
		return a
	}
	values := make(map[string]string, len(r.tags))
	for _, t := range r.tags {
		values[t.Key] = t.Value
	}
	edges := m.edgesNamedIn(r.tags)
	for _, t := range r.tags {
		if !strings.HasPrefix(t.Key, formats.Prefix) || t.Key == markerKey || strings.Contains(t.Key, partInfix) {
			continue
		}
		value := joinParts(values, t.Key)
		if name, id, onNode := strings.Cut(t.Key, nodeInfix); onNode {
			if v, ok := m.graph.Lookup(id); ok {
				a.Nodes.Add(name, graph.String).Set(int(v), value)
			}
		} else if name, edge, onEdge := strings.Cut(t.Key, edgeInfix); !onEdge {
			a.Graph.Add(name, graph.String).Set(0, value)
		} else if e, ok := edges[edge]; ok {
			a.Edges.Add(name, graph.String).Set(e, value)
		} else {
			a.Lost = append(a.Lost, edge)
		}
	}
	return a
}

// edgesNamedIn returns, by name, the edges of the ways that these keys mention.
func (m *roadMap) edgesNamedIn(t tags) map[string]int {
	ways := map[int64]bool{}
	for _, tag := range t {
		_, edge, _ := strings.Cut(tag.Key, edgeInfix)
		way, _, _ := strings.Cut(edge, ":")
		if id, err := strconv.ParseInt(way, 10, 64); err == nil {
			ways[id] = true
		}
	}
	edges := map[string]int{}
	for e := range m.edges {
		if c, _ := m.stored(e); ways[c.way] {
			edges[m.stretch(graph.Edge(e)).String()] = e
		}
	}
	return edges
}

func joinParts(values map[string]string, key string) string {
	var whole strings.Builder
	for part := 1; values[partKey(key, part)] != ""; part++ {
		whole.WriteString(values[partKey(key, part)])
	}
	if plain, err := url.PathUnescape(whole.String()); err == nil {
		return plain
	}
	return whole.String()
}
