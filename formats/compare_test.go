package formats_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// comparison checks that a graph that was written and read has lost nothing but what a warning names.
type comparison struct {
	t         *testing.T
	was, is   *graph.Graph
	written   *formats.Written
	complaint map[string]bool
}

func compare(t *testing.T, was, is *graph.Graph, written *formats.Written) {
	c := comparison{t, was, is, written, map[string]bool{}}
	if was.Space != is.Space || was.Space == graph.Plane && was.CRS != is.CRS {
		c.differs("the coordinate system", []any{is.Space, is.CRS}, []any{was.Space, was.CRS})
	}
	if !c.warned("graph's own attributes") {
		c.rows("the graph's ", &was.Attrs, 0, &is.Attrs, 0)
	}
	for v := range graph.Node(was.NumNodes()) {
		c.node(v)
	}
	if !c.warned("without edges") && is.NumNodes() != was.NumNodes() {
		c.differs("the number of nodes", is.NumNodes(), was.NumNodes())
	}
	var images []graph.Dart
	for _, d := range openDarts(was) {
		images = append(images, c.dart(d))
	}
	if slices.Sort(images); !slices.Equal(images, openDarts(is)) {
		t.Error("the directions in which edges may be travelled differ")
	}
}

func openDarts(g *graph.Graph) (darts []graph.Dart) {
	for d := range graph.Dart(2 * g.NumEdges()) {
		if g.Open(d) {
			darts = append(darts, d)
		}
	}
	return darts
}

func (c comparison) warned(words ...string) bool {
	return slices.ContainsFunc(c.written.Warnings, func(warning string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(warning, word) })
	})
}

// differs reports the first difference of each kind.
func (c comparison) differs(what string, got, want any) {
	if !c.complaint[what] {
		c.complaint[what] = true
		c.t.Errorf("%s became %#v from %#v", what, got, want)
	}
}

func (c comparison) node(v graph.Node) {
	image := v
	if c.written.Nodes != nil {
		image = c.written.Nodes[v]
	}
	if image == graph.NoNode {
		return
	}
	if c.is.ID(image) != c.was.ID(v) {
		c.differs("an id", c.is.ID(image), c.was.ID(v))
	}
	got, _ := c.is.Point(image)
	if want, _ := c.was.Point(v); got != want {
		c.differs("a position", got, want)
	}
	c.rows("a node's ", &c.was.NodeAttrs, int(v), &c.is.NodeAttrs, int(image))
}

func (c comparison) dart(d graph.Dart) (image graph.Dart) {
	if image = d; c.written.Darts != nil {
		image = c.written.Darts[d]
	}
	ends := func(g *graph.Graph, d graph.Dart) [2]string { return [2]string{g.ID(g.Tail(d)), g.ID(g.Head(d))} }
	if got, want := ends(c.is, image), ends(c.was, d); got != want {
		c.differs("an edge", got, want)
	}
	got, want := c.is.AppendLine(nil, image), c.was.AppendLine(nil, d)
	if c.was.Tail(d) == c.was.Head(d) && len(got) > 0 && !slices.Equal(got, want) {
		slices.Reverse(got) // which way round a loop runs is not always told
	}
	if !slices.Equal(got, want) {
		c.differs("a line", got, want)
	}
	c.rows("an edge's ", &c.was.EdgeAttrs, int(d.Edge()), &c.is.EdgeAttrs, int(image.Edge()))
	return image
}

// sameNumber allows for a format that stores numbers and not their text, if it warns where it has to round.
func (c comparison) sameNumber(name, got, want string) bool {
	if c.warned("rounded", name) {
		a, _ := strconv.ParseFloat(got, 64)
		b, _ := strconv.ParseFloat(want, 64)
		return a == b
	}
	return strings.Contains(want, ".") && strings.TrimRight(strings.TrimRight(want, "0"), ".") == got
}

func (c comparison) rows(whose string, was *graph.Table, row int, is *graph.Table, image int) {
	for _, column := range was.Columns() {
		want, had := column.Get(row)
		other := is.Column(column.Name)
		if c.warned("renamed", " "+column.Name+" to "+column.Name+"_") && is.Column(column.Name+"_") != nil {
			other = is.Column(column.Name + "_")
		}
		got, has := other.Get(image)
		if column.Type == graph.Float && c.sameNumber(column.Name, got, want) {
			got = want
		}
		if (got != want || has != had) && (want != "" || !c.warned("empty text")) {
			c.differs(whose+column.Name, got, want)
		}
		if had && other != nil && other.Type != column.Type && !c.warned("type", column.Name) {
			c.differs("the type of "+whose+column.Name, other.Type, column.Type)
		}
	}
}
