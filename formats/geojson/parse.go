package geojson

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

type parser struct {
	*jsonscan.Scanner
	scratch  properties
	vertices []vertex
}

func parse(ctx context.Context, src formats.Source) (*layer, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	l := &layer{src: formats.Source{Name: src.Name, Data: data}, encoding: encoding}
	p := &parser{Scanner: jsonscan.New(l.src)}
	hasFeatures := false
	l.slot = p.Slot(func(name string) {
		switch name {
		case "features":
			hasFeatures = true
			p.Array(func() {
				if ctx.Err() == nil {
					l.features = append(l.features, p.feature(len(l.features)))
				}
			})
		case "name":
			if p.Peek() == jsonscan.String {
				l.name = p.Value().Text()
			}
		case "crs":
			l.crs = p.crs()
		case originMember:
			l.origin = p.origin()
		default:
			p.annotation(name, &l.annotations)
		}
	})
	if !hasFeatures {
		p.Failf(0, `a road layer is a FeatureCollection with a list of "features"; rewrite the file with: ogr2ogr -f GeoJSON OUT.geojson IN`)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return l, p.Finish()
}

// annotation reads a member's value if it is an annotation, and reports whether it was.
func (p *parser) annotation(name string, into *properties) bool {
	ours := strings.HasPrefix(name, formats.Prefix)
	if ours {
		p.property(name, into)
	}
	return ours
}

func (p *parser) property(name string, into *properties) {
	if value := p.Value(); value.Kind != jsonscan.Null {
		*into = append(*into, property{name, value})
	}
}

func (p *parser) members() (list properties) {
	if p.Peek() == jsonscan.Object {
		p.Object(func(name string) { p.property(name, &list) })
	}
	return list
}

func (p *parser) crs() (name string) {
	switch p.Peek() {
	case jsonscan.String:
		name = p.Value().Text()
	case jsonscan.Object:
		p.Object(func(member string) {
			if member != "properties" {
				return
			}
			list := p.members()
			if name = list.word("name"); name == "" && list.has("code") {
				name = "EPSG:" + list.word("code")
			}
		})
	}
	return name
}

func (p *parser) origin() *origin {
	var o origin
	p.Object(func(name string) {
		if flag := map[string]*bool{"directed": &o.directed, "arcs": &o.arcs, "plane": &o.plane}[name]; flag != nil {
			*flag = p.Value().Raw == "true"
		} else if name == "attributes" {
			o.attributes = p.members()
		}
	})
	return &o
}

func (p *parser) feature(number int) *feature {
	f := &feature{number: number, offset: p.Offset(), slots: make([]jsonscan.Slot, 1, 2)}
	var id properties
	p.scratch = p.scratch[:0]
	own := p.Slot(func(name string) {
		switch {
		case name == "geometry" && p.Peek() != jsonscan.Null:
			p.geometry(f)
		case name == "properties" && p.Peek() == jsonscan.Object:
			f.slots = append(f.slots, p.Slot(func(name string) {
				if !p.annotation(name, &f.annotations) {
					p.property(name, &p.scratch)
				}
			}))
		case name == "id":
			p.property(name, &id)
		default:
			p.annotation(name, &f.annotations)
		}
	})
	if !p.scratch.has("id") {
		p.scratch = append(p.scratch, id...)
	}
	f.slots[0], f.properties = own, slices.Clone(p.scratch)
	return f
}

func (p *parser) geometry(f *feature) {
	start, coordinates := p.Offset(), -1
	p.Object(func(name string) {
		switch {
		case name == "type":
			f.geometry = p.Value().Text()
		case name == "coordinates" && f.geometry != "":
			p.coordinates(f)
			coordinates = 0
		case name == "coordinates":
			coordinates = p.Offset()
		}
	})
	switch end := p.Offset(); {
	case coordinates > 0:
		p.Seek(coordinates)
		p.coordinates(f)
		p.Seek(end)
	case coordinates < 0 && f.isLine():
		p.Failf(start, `the %s of %s has no "coordinates"; add them, or remove the feature`, f.geometry, f)
	}
}

func (p *parser) coordinates(f *feature) {
	switch f.geometry {
	case "LineString":
		f.parts = append(f.parts, p.line())
	case "MultiLineString":
		p.Array(func() { f.parts = append(f.parts, p.line()) })
	case "Point":
		if v, count := p.position(); count >= 2 {
			f.parts = append(f.parts, []vertex{v})
		}
	}
}

func (p *parser) line() []vertex {
	p.vertices = p.vertices[:0]
	p.Array(func() {
		start := p.Offset()
		v, count := p.position()
		if count < 2 {
			p.Failf(start, "a position needs two numbers, [longitude, latitude]; correct it")
		}
		p.vertices = append(p.vertices, v)
	})
	return slices.Clone(p.vertices)
}

// maxCoordinate keeps squares and sums of coordinates finite.
const maxCoordinate = 1e100

func (p *parser) position() (v vertex, count int) {
	numbers := [3]float64{2: math.NaN()}
	p.Array(func() {
		if start := p.Offset(); count < 2 || count == 2 && p.Peek() == jsonscan.Number {
			numbers[count] = p.Float()
			if count < 2 && !(math.Abs(numbers[count]) < maxCoordinate) {
				p.Failf(start, "the coordinate %v is no place on a map; correct it", numbers[count])
			}
		}
		count++
	})
	return vertex{graph.Point{X: numbers[0], Y: numbers[1]}, numbers[2]}, count
}
