package dot

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
)

const (
	// headerAttr is the graph attribute in which a file of our writing says what DOT has no words for.
	headerAttr = "graphtsp"
	// truePos holds a node's coordinates and an edge's bends, which pos gives only scaled and rounded.
	truePos = "true_pos"
	// renamed goes before the name of an attribute on which Graphviz would act.
	renamed = "data_"
)

// header is the value of headerAttr.
type header struct {
	Space string `json:"space,omitempty"`
	CRS   string `json:"crs,omitempty"`
	// The types of the attributes that are not strings.
	Graph map[string]string `json:"graph,omitempty"`
	Node  map[string]string `json:"node,omitempty"`
	Edge  map[string]string `json:"edge,omitempty"`
}

var spaceNames = []string{graph.NoSpace: "", graph.Geographic: "geographic", graph.Plane: "plane"}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// drawing lists the attributes that we write for Graphviz's sake, or for our own.
var drawing = setOf(headerAttr + " " + truePos + " arrowhead arrowsize arrowtail color dir height outputorder pad penwidth pos shape style width")

// reserved lists the other attributes on which Graphviz acts.
var reserved = setOf(`Damping K TBbalance URL _background _draw_ _hdraw_ _hldraw_ _ldraw_ _tdraw_ _tldraw_ area aspect
	bb beautify bgcolor center charset class cluster clusterrank colorscheme comment compound concentrate constraint
	decorate defaultdist dim dimen diredgeconstraints distortion dpi edgeURL edgehref edgetarget edgetooltip epsilon esep
	fillcolor fixedsize fontcolor fontname fontnames fontpath fontsize forcelabels gradientangle group
	headURL head_lp headclip headhref headlabel headport headtarget headtooltip href id image imagepath imagepos imagescale
	inputscale key label labelURL label_scheme labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize
	labelhref labeljust labelloc labeltarget labeltooltip landscape layer layerlistsep layers layerselect layersep layout
	len levels levelsgap lhead lheight linelength lp ltail lwidth margin maxiter mclimit mindist minlen mode model mosek
	newrank nodesep nojustify normalize notranslate nslimit nslimit1 oneblock ordering orientation overlap overlap_scaling
	overlap_shrink pack packmode page pagedir pencolor peripheries pin quadtree quantum radius rank rankdir ranksep ratio
	rects regular remincross repulsiveforce resolution root rotate rotation samehead sametail samplepoints scale searchsize
	sep shapefile showboxes sides size skew smoothing sortv splines start stylesheet tailURL tail_lp tailclip tailhref
	taillabel tailport tailtarget tailtooltip target tooltip truecolor vertices viewport voro_margin weight
	xdotversion xlabel xlp z`)

// needsRenaming is also true of what looks like a renamed name, so that renaming can be undone.
func needsRenaming(name string) bool {
	for strings.HasPrefix(name, renamed) {
		name = name[len(renamed):]
	}
	return drawing[name] || reserved[name]
}

func typesOf(table *graph.Table) map[string]string {
	types := map[string]string{}
	for _, column := range table.Columns() {
		if column.Type != graph.String {
			types[column.Name] = flat.TypeName(column.Type)
		}
	}
	return types
}

func headerOf(g *graph.Graph) (string, error) {
	data, err := json.Marshal(header{spaceNames[g.Space], g.CRS, typesOf(&g.Attrs), typesOf(&g.NodeAttrs), typesOf(&g.EdgeAttrs)})
	return string(data), err
}

// restore gives the graph its geometry and types, and in a file of our writing the attributes' own names.
func (d *document) restore() error {
	restored := *d.g
	d.graph = &restored
	value, ours := d.g.Attrs.Column(headerAttr).Get(0)
	if !ours || !strings.HasPrefix(value, "{") {
		flat.Locate(&restored)
		if restored.Space != graph.Geographic && d.g.NodeAttrs.Column("pos") != nil {
			restored.Geometry = d.laidOut()
		}
		inferTypes(&restored.NodeAttrs)
		inferTypes(&restored.EdgeAttrs)
		return nil
	}
	var h header
	if err := json.Unmarshal([]byte(value), &h); err != nil || !slices.Contains(spaceNames, h.Space) {
		return fmt.Errorf("the graph attribute %s is damaged; remove it, or convert the graph again", headerAttr)
	}
	laidOut := *d.g
	laidOut.Geometry = d.laidOut()
	restored.Geometry = laidOut.Geometry
	if h.Space != "" {
		space := graph.Space(slices.Index(spaceNames, h.Space))
		restored.Geometry = d.geometry(truePos, space, func(value string, _ graph.Edge) []graph.Point { return parsePoints(value) })
		if laidOut.Placed() {
			d.page = &laidOut
		}
	}
	restored.CRS = h.CRS
	restored.Attrs = restoreTable(&d.g.Attrs, h.Graph, d.page != nil)
	restored.NodeAttrs = restoreTable(&d.g.NodeAttrs, h.Node, false)
	restored.EdgeAttrs = restoreTable(&d.g.EdgeAttrs, h.Edge, false)
	return nil
}

// restoreTable leaves out what we wrote for the drawing. In a map's own table, that is all that Graphviz acts on.
func restoreTable(written *graph.Table, types map[string]string, allDrawing bool) (table graph.Table) {
	for _, column := range written.Columns() {
		name := column.Name
		if original, ok := strings.CutPrefix(name, renamed); ok && needsRenaming(name) {
			name = original
		} else if drawing[name] || reserved[name] && (allDrawing || written.Column(renamed+name) != nil) {
			continue
		}
		restored := table.Add(name, graph.String)
		*restored = *column
		restored.Name, restored.Type = name, flat.TypeNamed(types[name])
	}
	return table
}

// inferTypes takes a column of plain numerals for numbers. One such as 007 stays text.
func inferTypes(table *graph.Table) {
	for _, column := range table.Columns() {
		column.Type = graph.Int
		for _, value := range column.All() {
			const safeDigits = 18
			whole, _, fractional := strings.Cut(strings.TrimPrefix(value, "-"), ".")
			if value == "" || numeralLength(value) < len(value) || len(whole) > 1 && whole[0] == '0' || len(whole) > safeDigits {
				column.Type = graph.String
				break
			}
			if fractional {
				column.Type = graph.Float
			}
		}
	}
}
