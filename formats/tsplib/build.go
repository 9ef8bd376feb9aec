package tsplib

import (
	"maps"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/remarks"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// builder turns an instance into a graph.
type builder struct {
	*instance
	g       *graph.Graph
	weights *graph.Column

	// Weights come from the matrix or the metric, unless listed edges have their own.
	matrix *matrix
	metric metric
	sites  []site
	links  []link
	// spelled shares the text of equal weights, of which a complete graph has many.
	spelled map[float64]string
}

func (in *instance) document() (*formats.Document, error) {
	g, err := in.NewGraph(in.nodes)
	if err != nil {
		return nil, err
	}
	g.Name, g.Directed, g.Direct = in.entries["NAME"].text, in.kind == asymmetric, in.kind != steiner
	b := &builder{instance: in, g: g, weights: in.Weights(g), spelled: map[float64]string{}}
	for _, step := range []func() error{b.readWeights, b.place, b.connect} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	stops, err := b.stops()
	if err != nil {
		return nil, err
	}
	doc, err := in.Document(g, in.data)
	if err != nil {
		return nil, err
	}
	doc.Stops, doc.Warnings, doc.EdgeLine = stops, in.warnings, b.edgeLine
	return doc, nil
}

func (b *builder) readWeights() (err error) {
	name := b.word("EDGE_WEIGHT_TYPE")
	metric, computed := metrics[name]
	switch explicit := name == "" || name == "EXPLICIT"; {
	case computed:
		b.metric = metric
		b.sites, err = b.instance.sites(coordSection, metric.dimensions)
		for i := range b.sites {
			clear(b.sites[i][metric.dimensions:])
		}
	case explicit && !b.has(weightSection) && (b.kind == steiner || b.has(edgeSection)):
	case name == "EXPLICIT" || name == "" && b.has(weightSection):
		b.matrix, err = b.instance.matrix()
	case name == "SPECIAL":
		err = b.Errorf(b.entries["EDGE_WEIGHT_TYPE"].line, "SPECIAL weights are defined outside the file; write them as an EXPLICIT matrix")
	default:
		err = b.Errorf(b.entries["EDGE_WEIGHT_TYPE"].line, "EDGE_WEIGHT_TYPE must be EXPLICIT or one of %s", names(maps.Keys(metrics)))
	}
	return err
}

// place takes the display data if there is any, and else the coordinates.
func (b *builder) place() (err error) {
	sites, inDegrees := b.sites, b.word("EDGE_WEIGHT_TYPE") == "GEO"
	if b.has(displaySection) {
		sites, err = b.instance.sites(displaySection, 2)
		inDegrees = false
	} else if sites == nil && b.has(coordSection) {
		sites, err = b.instance.sites(coordSection, 2)
	}
	onEarth := inDegrees
	for v, s := range sites {
		p := graph.Point{X: s[0], Y: s[1]}
		if inDegrees {
			p = graph.Point{X: degrees(s[1]), Y: degrees(s[0])}
		}
		b.g.SetPoint(graph.Node(v), p)
		b.g.Space, onEarth = graph.Plane, onEarth && geo.OnEarth(p)
	}
	if onEarth {
		b.g.Space = graph.Geographic
	}
	return err
}

func (b *builder) connect() (err error) {
	if !b.g.Directed && b.matrix != nil && !b.matrix.isSymmetric() {
		b.g.Directed = true
		b.warnings = append(b.warnings, "the matrix is not symmetric although TYPE says so; it is read as it stands, from row to column")
	}
	if b.kind != steiner && !b.has(edgeSection) {
		return b.connectAll()
	}
	if b.links, err = b.instance.links(); err != nil {
		return err
	}
	for _, l := range b.links {
		if err := b.addEdge(l); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) connectAll() error {
	for from := range graph.Node(b.nodes) {
		for to := range graph.Node(b.nodes) {
			if to == from || to < from && !b.g.Directed {
				continue
			}
			if err := b.addEdge(link{from: from, to: to, offset: b.data}); err != nil {
				return err
			}
		}
		if err := b.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addEdge(l link) error {
	switch {
	case l.weight != "":
	case b.matrix != nil && l.from != l.to:
		l.weight = b.matrix.weight(l.from, l.to)
	case b.sites != nil:
		l.weight = b.spell(b.metric.distance(b.sites[l.from], b.sites[l.to]))
	default:
		return b.Errorf(l.offset, "this edge has no weight; write it after the two nodes")
	}
	dir := graph.Both
	if b.g.Directed {
		dir = graph.Forward
	}
	if !remarks.SetWeight(b.weights, b.g.AddEdge(l.from, l.to, dir), l.weight) {
		return b.notANumber(l.offset, l.weight)
	}
	return nil
}

func (b *builder) spell(weight float64) string {
	const mostShared = 1 << 16
	spelling, known := b.spelled[weight]
	if !known {
		spelling = strconv.FormatFloat(weight, 'f', 0, 64)
		if len(b.spelled) < mostShared {
			b.spelled[weight] = spelling
		}
	}
	return spelling
}

func (b *builder) edgeLine(e graph.Edge) int {
	switch {
	case b.links != nil:
		return b.Line(b.links[e].offset)
	case b.matrix != nil:
		return b.Line(b.matrix.offset(b.g.Ends(e)))
	}
	return b.Line(b.entries[coordSection].line)
}

// stops returns the required nodes of a Steiner instance, and all the nodes of any other.
func (b *builder) stops() (stops []graph.Node, err error) {
	if b.kind == steiner {
		stops, err = b.required()
	} else {
		for v := range graph.Node(b.nodes) {
			stops = append(stops, v)
		}
	}
	for _, v := range stops { // marked, so that they outlast a conversion
		b.g.NodeAttrs.Add(usual.StopAttr, graph.Bool).Set(int(v), "true")
	}
	return stops, err
}
