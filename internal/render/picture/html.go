// Package picture draws a tour, as SVG or as one HTML page that needs no network.
package picture

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/export/units"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

var (
	//go:embed page/page.html
	pageSource string
	//go:embed page/page.css
	styleSource string
	//go:embed page/drawing.js
	drawingScript string
	//go:embed page/view.js
	viewScript string
	//go:embed page/stops.js
	stopsScript string

	pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageSource)) })
)

// mostLegMaps is how many legs are printed with a map each, unless the reader chooses otherwise.
const mostLegMaps = 30

// HTML draws a tour on a page for a phone or for paper, with the directions to each stop.
func HTML(b *roadbook.Book) ([]byte, error) {
	c := &canvas{scene: newScene(b, tourSize/2), Book: b, steps: 100}
	c.drawScene()
	// Browsers hash a script after turning CRLF into LF, and a checkout may have either.
	script := strings.ReplaceAll(page.NamesScript+drawingScript+viewScript+stopsScript, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	var out bytes.Buffer
	err := pageTemplate().Execute(&out, map[string]any{
		"Book": b, "Title": title(b), "Stops": units.Count(len(b.Tour.Stops), "stop"), "Figures": b.Figures(b.Cost, b.Travel),
		"Entries": b.Entries(), "Footnote": c.footnote(), "LegMaps": len(b.Legs) <= mostLegMaps,
		"Width": c.width, "Height": c.height, "MetresPerPixel": c.metresPerPixel, "Imperial": b.Units == units.Imperial,
		"Link": c.navigationLink, "Spot": c.spot,
		"Scene": template.HTML(c.String()), // the canvas escapes users' text
		"Style": template.CSS(styleSource), "Script": template.JS(script), "ScriptHash": base64.StdEncoding.EncodeToString(hash[:]),
	})
	return out.Bytes(), err
}

func title(b *roadbook.Book) string { return cmp.Or(b.Title, "Tour") }

// navigationLink opens a stop in a phone's own navigation (RFC 5870). It is "" off the Earth.
func (c *canvas) navigationLink(stop graph.Stop) template.URL {
	p, placed := c.Position(stop)
	if !placed || c.WGS84 == nil {
		return ""
	}
	p = c.WGS84(p)
	place := numeral.Rounded(p.Y, 6) + "," + numeral.Rounded(p.X, 6)
	return template.URL("geo:" + place + "?q=" + place)
}

// spot is where on the page an instruction applies, or "" on a ring.
func (c *canvas) spot(i roadbook.Instruction) string {
	if c.place == nil || len(i.Line) == 0 {
		return ""
	}
	return string(c.point(c.place([]graph.Point{i.Line[0]})[0]))
}
