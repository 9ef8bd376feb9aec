// Package sketch holds simple diagrams of lines and dots, and writes them as SVG.
package sketch

import (
	"bytes"
	"fmt"
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// The colours, which stay apart for most kinds of colour blindness.
const (
	Faint  = "#d3d6db"
	Grey   = "#8c939d"
	Ink    = "#24292f"
	Blue   = "#0072b2"
	Sky    = "#56b4e9"
	Green  = "#009e73"
	Orange = "#e69f00"
	Red    = "#d55e00"
	Pink   = "#cc79a7"
)

// Hue returns a colour that differs clearly from those of nearby numbers.
func Hue(i int) string {
	hues := []string{Blue, Red, Green, Pink, Orange, Sky, Ink, "#7b4fc9"}
	return hues[i%len(hues)]
}

// Sketch is a diagram in pixels, with y up. Later shapes cover earlier ones, and dots cover lines.
type Sketch struct {
	// Name suits a file, without the extension.
	Name  string
	Title string
	// Notes are lines of text under the title.
	Notes []string
	Lines []Line
	Dots  []Dot
}

// Line is a polyline. Arrow puts an arrowhead on its longest segment.
type Line struct {
	Points []graph.Point
	Colour string
	Width  float64
	Arrow  bool
}

// Dot is a disc. Label is written on it, and Hint shown when the pointer rests there.
type Dot struct {
	At          graph.Point
	Colour      string
	Radius      float64
	Label, Hint string
}

// Stroke adds a line without an arrowhead.
func (s *Sketch) Stroke(colour string, width float64, points ...graph.Point) {
	s.Lines = append(s.Lines, Line{Points: points, Colour: colour, Width: width})
}

// Fit returns a map from coordinates to pixels under which these points span size at most, from the origin.
func Fit(space graph.Space, points []graph.Point, size float64) func(graph.Point) graph.Point {
	if len(points) == 0 {
		points = []graph.Point{{}}
	}
	return page.Fit(space, points, size).Place
}

// The page, in pixels.
const (
	margin      = 30
	textLine    = 18
	letterWidth = 6.3
)

type canvas struct {
	bytes.Buffer
	// corner is the sketch's point at the top left.
	corner graph.Point
}

func (p *canvas) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(p, format, args...) // writing to memory cannot fail
}

func (p *canvas) place(at graph.Point) (x, y float64) { return at.X - p.corner.X, p.corner.Y - at.Y }

// SVG renders the sketch on a page that just holds it.
func (s *Sketch) SVG() []byte {
	var points []graph.Point
	for _, l := range s.Lines {
		points = append(points, l.Points...)
	}
	for _, d := range s.Dots {
		points = append(points, d.At)
	}
	box := geo.BoxOf(points)
	low, high := box.Low, box.High
	heading, width := float64(textLine*(len(s.Notes)+2)), max(high.X-low.X, 1.4*letterWidth*float64(len(s.Title)))
	for _, note := range s.Notes {
		width = max(width, letterWidth*float64(len(note)))
	}
	p := &canvas{corner: graph.Point{X: (low.X+high.X-width)/2 - margin, Y: high.Y + heading + margin}}
	p.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="Helvetica, Arial, sans-serif">`+"\n",
		width+2*margin, high.Y-low.Y+heading+2*margin)
	p.printf(`<title>%[1]s</title><rect width="100%%" height="100%%" fill="#fff"/><text x="12" y="24" font-size="15" font-weight="bold">%[1]s</text>`+"\n", xmltext.Escape(s.Title))
	for i, note := range s.Notes {
		p.printf(`<text x="12" y="%d" font-size="12">%s</text>`+"\n", 26+textLine*(i+1), xmltext.Escape(note))
	}
	p.printf(`<g fill="none" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	for _, l := range s.Lines {
		p.line(l)
	}
	p.printf(`</g><g text-anchor="middle" font-weight="bold">` + "\n")
	for _, d := range s.Dots {
		p.dot(d)
	}
	p.printf("</g></svg>\n")
	return p.Bytes()
}

func (p *canvas) line(l Line) {
	p.printf(`<polyline stroke="%s" stroke-width="%.2f" points="`, l.Colour, l.Width)
	var from, to graph.Point
	for i, at := range l.Points {
		x, y := p.place(at)
		p.printf("%.1f,%.1f ", x, y)
		if i > 0 && graph.Plane.Distance(l.Points[i-1], at) > graph.Plane.Distance(from, to) {
			from, to = l.Points[i-1], at
		}
	}
	p.printf(`"/>` + "\n")
	if l.Arrow && graph.Plane.Distance(from, to) > 8 {
		x, y := p.place(graph.Point{X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2})
		p.printf(`<path transform="translate(%.1f %.1f) rotate(%.0f)" d="M5,0-4,4-2,0-4-4z" fill="%s"/>`+"\n",
			x, y, math.Atan2(from.Y-to.Y, to.X-from.X)*180/math.Pi, l.Colour)
	}
}

func (p *canvas) dot(d Dot) {
	x, y := p.place(d.At)
	p.printf(`<g transform="translate(%.1f %.1f)">`, x, y)
	if d.Hint != "" {
		p.printf(`<title>%s</title>`, xmltext.Escape(d.Hint))
	}
	p.printf(`<circle r="%.1f" fill="%s" stroke="#fff" stroke-width="0.6"/>`, d.Radius, d.Colour)
	if d.Label != "" {
		size := d.Radius * min(1.2, 2.9/float64(len(d.Label)))
		p.printf(`<text y="%.1f" font-size="%.1f" fill="#fff">%s</text>`, size*0.36, size, xmltext.Escape(d.Label))
	}
	p.printf("</g>\n")
}
