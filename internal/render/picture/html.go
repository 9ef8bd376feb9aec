package picture

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"slices"
	"strings"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	styleSource string
	//go:embed page.js
	scriptSource string

	pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageSource)) })
)

// row is one line of the itinerary: a stop, and the leg that leaves it.
type row struct {
	Number    int
	ID        string
	Fields    []graph.Field
	HasLeg    bool
	Cost, Via string
	Total     string // on arrival
}

// HTML draws a tour on a page that can be panned and zoomed, with the itinerary beside it.
func HTML(g *graph.Graph, tour *graph.Tour, caption Caption) ([]byte, error) {
	s := newScene(g, tour, tourSize)
	c := &canvas{scene: s, tour: tour, steps: 100, zoomable: true}
	c.drawScene()
	// Browsers hash a script after turning CRLF into LF, and a checkout may have either.
	script := strings.ReplaceAll(scriptSource, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	var out bytes.Buffer
	err := pageTemplate().Execute(&out, map[string]any{
		"Title": caption.title(), "Stops": countStops(tour), "Verdict": caption.verdict(), "Optimal": caption.Optimal,
		"CostName": caption.costName(), "Cost": amount(caption.Cost), "LowerBound": amount(caption.LowerBound),
		"Skipped": caption.Skipped, "Rows": itinerary(g, tour), "Footnote": footnote(g, s),
		"Width": s.width, "Height": s.height, "MetresPerPixel": s.metresPerPixel,
		"Scene": template.HTML(c.String()), // the canvas escapes users' text
		"Style": template.CSS(styleSource), "Script": template.JS(script), "ScriptHash": base64.StdEncoding.EncodeToString(hash[:]),
	})
	return out.Bytes(), err
}

// itinerary lists the stops, and the first again at the end of a closed tour.
func itinerary(g *graph.Graph, tour *graph.Tour) (rows []row) {
	total := 0.0
	for i := 0; i <= len(tour.Legs) && len(tour.Stops) > 0; i++ {
		stop := tour.Stops[i%len(tour.Stops)]
		r := row{Number: i%len(tour.Stops) + 1, ID: stop.ID, Total: roughAmount(total)}
		if i < len(tour.Stops) {
			r.Fields = slices.DeleteFunc(slices.Clone(stop.Fields), func(f graph.Field) bool { return f.Value == "" })
		}
		if r.HasLeg = i < len(tour.Legs); r.HasLeg {
			r.Cost, r.Via = roughAmount(tour.Legs[i].Cost), via(g, tour.Legs[i])
			total += tour.Legs[i].Cost
		}
		rows = append(rows, r)
	}
	return rows
}

// via names the streets of a leg or, in a graph whose edges have no names, the nodes that it passes.
func via(g *graph.Graph, leg graph.Leg) string {
	const most = 8
	streets := g.EdgeAttrs.Column("name")
	var names []string
	for i, step := range leg.Steps {
		name, _ := streets.Get(int(step.Dart.Edge()))
		if streets == nil && g.Space != graph.Geographic && i > 0 {
			name = g.ID(g.Tail(step.Dart))
		}
		if name != "" {
			names = append(names, name)
		}
	}
	if names = slices.Compact(names); len(names) > most {
		names = slices.Concat(names[:most-2], []string{"…"}, names[len(names)-1:])
	}
	return strings.Join(names, ", ")
}
