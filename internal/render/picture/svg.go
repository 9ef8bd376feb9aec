package picture

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/export/units"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

const (
	streetColour = "#c9ccd1"
	textColour   = "#24292f"
	fontFamily   = "Helvetica, Arial, sans-serif"
	arrowSpacing = 80.0
)

// SVG draws a tour: the streets faint, the tour bold with its direction, and the stops numbered.
func SVG(b *roadbook.Book) []byte {
	const captionHeight = 48
	s := newScene(b, 0)
	c := &canvas{scene: s, Book: b, steps: 10}
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" font-family="%[3]s">`,
		s.width, s.height+captionHeight, fontFamily)
	c.printf(`<title>%s</title>`, xmltext.Escape(title(b)))
	c.printf(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	c.drawScene()
	c.printf(`<g transform="translate(0 %g)" fill="%s">`, s.height, textColour)
	c.printf(`<rect width="%g" height="%d" fill="#f3f4f6"/>`, s.width, captionHeight)
	c.printf(`<text x="12" y="20" font-size="14" font-weight="bold">%s</text>`, xmltext.Escape(b.Summary()))
	c.printf(`<text x="12" y="38" font-size="11">%s</text>`, xmltext.Escape(c.footnote()))
	c.drawScale()
	c.printf("</g>\n</svg>")
	return c.Bytes()
}

func (c *canvas) footnote() string {
	return strings.Join(slices.DeleteFunc([]string{c.note, page.Credit(c.Graph)}, func(part string) bool { return part == "" }), " · ")
}

// canvas writes the SVG elements of a scene.
type canvas struct {
	bytes.Buffer
	*scene
	*roadbook.Book
	// steps is how many positions a pixel has: more when the picture can be zoomed.
	steps float64
}

func (c *canvas) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(c, format+"\n", args...) // writing to memory cannot fail
}

func (c *canvas) round(p graph.Point) graph.Point {
	return graph.Point{X: math.Round(p.X*c.steps) / c.steps, Y: math.Round(p.Y*c.steps) / c.steps}
}

func (c *canvas) point(p graph.Point) []byte { return page.AppendPoint(nil, c.round(p)) }

// path spells lines in relative moves, which are short.
func (c *canvas) path(lines ...[]graph.Point) (d []byte) {
	for _, line := range lines {
		if len(line) == 0 {
			continue
		}
		at, command := c.round(line[0]), byte('l')
		d = page.AppendPoint(append(d, 'M'), at)
		for _, p := range line {
			p = c.round(p)
			if p != at {
				d = page.AppendPoint(append(d, command), graph.Point{X: p.X - at.X, Y: p.Y - at.Y})
				at, command = p, ' '
			}
		}
	}
	return d
}

func (c *canvas) drawScene() {
	const pen = `fill="none" stroke-linecap="round" stroke-linejoin="round"`
	c.printf(`<g class="streets" %s stroke="%s">`, pen, streetColour)
	for _, s := range c.streets {
		look := map[page.Rank]string{page.MainRoad: ` stroke-width="2"`, page.Lane: ` stroke="#e1e3e6"`}[s.rank]
		c.printf(`<path class="rank%d"%s data-name="%s" d="%s"/>`, s.rank, look, xmltext.Escape(s.name), c.path(s.lines...))
	}
	c.printf("</g>\n"+`<g class="legs" %s>`, pen)
	width := 3
	if len(c.served) > 0 {
		width = 0 // the passes are drawn in the legs' place
		c.drawCoverage()
	}
	for _, line := range c.legs {
		c.printf(`<g class="leg" color="%s"><path class="line" stroke="currentColor" stroke-width="%d" d="%s"/>`, page.TourColour, width, c.path(line))
		c.drawArrows(line)
		c.printf(`</g>`)
	}
	c.printf(`</g>`)
	for _, p := range c.passed {
		c.mark(p, "passed", `<circle r="4" fill="#fff" stroke="`+page.TourColour+`" stroke-width="2"/>`)
	}
	for _, l := range c.labels {
		anchor, x := [...]string{"end", "middle", "start"}[l.side+1], 14*l.side
		c.mark(l.at, "label", fmt.Sprintf(`<text x="%d" y="4" font-size="12" text-anchor="%s" fill="%s">%s</text>`, x, anchor, textColour, xmltext.Escape(l.text)))
	}
	c.drawStops()
}

func (c *canvas) drawCoverage() {
	const path = `<path class="%s" vector-effect="non-scaling-stroke" stroke="%s" stroke-width="%g" stroke-dasharray="%s" d="%s"/>`
	c.printf(path, "served", page.TourColour, 4.0, "none", c.path(c.served...))
	c.printf(path, "deadhead", page.DeadheadColour, 2.0, "4 5", c.path(c.deadheads...))
	c.printf(path, "uncovered", textColour, 3.0, "0.1 5", c.path(c.uncovered...))
}

// mark draws something that keeps its size when the page is zoomed.
func (c *canvas) mark(at graph.Point, class, content string) {
	c.printf(`<g class="%s" transform="translate(%s)"><g class="mark">%s</g></g>`, class, c.point(at), content)
}

// drawArrows spreads arrowheads evenly over a leg, clear of the stops at its ends.
func (c *canvas) drawArrows(line []graph.Point) {
	const phase = 0.65 // not a half, or the arrows there and back would cover each other
	length := graph.Plane.Length(line)
	count := max(math.Round(length/arrowSpacing), 1)
	for i := phase; i < count && length > 2*c.stopRadius()+12; i++ {
		at, next := page.Along(line, length*i/count)
		from, to := line[max(next, 1)-1], line[max(next, 1)]
		angle := math.Atan2(to.Y-from.Y, to.X-from.X) * 180 / math.Pi
		c.printf(`<g class="arrow" transform="translate(%s) rotate(%.0f)"><path class="mark" d="M7,0-5,5.5-2,0-5-5.5z" fill="currentColor"/></g>`,
			c.point(at), angle)
	}
}

func (c *canvas) stopRadius() float64 {
	if len(c.stops) > 200 {
		return 7
	}
	return 10
}

// drawStops draws earlier stops over later ones, and those that share a place side by side.
func (c *canvas) drawStops() {
	radius, sharing := c.stopRadius(), map[graph.Point]float64{}
	for _, p := range c.stops {
		sharing[p]++
	}
	c.printf(`<g class="stops" fill="#fff" font-weight="bold" text-anchor="middle">`)
	for i, p := range slices.Backward(c.stops) {
		sharing[p]--
		number, fill, x := strconv.Itoa(i+1), page.StopColour, sharing[p]*2*radius
		if i == 0 {
			fill = page.StartColour
		}
		size := radius * min(1.15, 2.9/float64(len(number)))
		c.mark(p, "stop", fmt.Sprintf(
			`<title>%s: %s</title><circle cx="%g" r="%g" fill="%s" stroke="#fff"/><text x="%g" y="%.1f" font-size="%.1f">%s</text>`,
			number, xmltext.Escape(c.Tour.Stops[i].ID), x, radius, fill, x, size*0.36, size, number))
	}
	c.printf(`</g>`)
}

// drawScale puts a bar of a round length at the right of the caption.
func (c *canvas) drawScale() {
	const longest = 120
	if c.metresPerPixel <= 0 {
		return
	}
	most, name, unit := longest*c.metresPerPixel, "m", 1.0
	switch {
	case c.Units == units.Imperial && most >= units.Mile:
		name, unit = "mi", units.Mile
	case c.Units == units.Imperial:
		name, unit = "ft", units.Foot
	case most >= 1000:
		name, unit = "km", 1000
	}
	count := math.Pow10(int(math.Floor(math.Log10(most / unit))))
	for _, factor := range []float64{5, 2} {
		if count*factor*unit <= most {
			count *= factor
			break
		}
	}
	text, length := units.Amount(count)+" "+name, count*unit/c.metresPerPixel
	c.printf(`<path class="scale" d="M%g,33v5h%.1fv-5" fill="none" stroke="%s"/>`, c.width-12, -length, textColour)
	c.printf(`<text x="%.1f" y="39" font-size="11" text-anchor="end">%s</text>`, c.width-18-length, text)
}
