// Package jsonlayer reads GeoJSON as a layer: a collection of features, a
// sequence of them, or one feature or geometry alone. It keeps the places that splicing needs.
package jsonlayer

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// File is a GeoJSON file that was read. Annotations are among the fields, wherever in a feature they stand.
type File struct {
	feature.Layer
	// Text is the file as UTF-8, which the slots refer to.
	Text     []byte
	Encoding text.Encoding
	// Sequence means that no collection stands round the features.
	Sequence bool
	// Members are the collection's others, such as its annotations, and Slot is its place for those.
	Members feature.Fields
	Slot    jsonscan.Slot
	// Slots has, for each feature, its own object and then any that holds its properties.
	Slots [][]jsonscan.Slot
}

// recordSeparator starts each feature of a sequence in RFC 8142.
const recordSeparator = "\x1e"

// Detect reports whether a file is GeoJSON, and whether it lacks a collection.
func Detect(data []byte) (found, sequence bool) {
	const headBytes = 1 << 16
	head := bytes.TrimLeft(text.Head(data, headBytes), recordSeparator)
	s, kind := jsonscan.New(formats.Source{Data: head}), ""
	s.Object(func(name string) {
		switch {
		case name == "features" && s.Peek() == jsonscan.Array:
			found = true
		case name == "type":
			kind = s.Value().Text()
		case name == "geometry" && s.Peek() == jsonscan.Object && kind == "":
			kind = "Feature"
		}
	})
	found = found || kind == "FeatureCollection"
	sequence = !found && (kind == "Feature" || slices.Contains(geometryTypes, kind))
	return found || sequence, sequence
}

type parser struct {
	*jsonscan.Scanner
	*File
	most     int
	named    map[string]bool
	fields   feature.Fields
	vertices []feature.Vertex
}

// Read parses a file.
func Read(ctx context.Context, src formats.Source) (*File, error) {
	return ReadAtMost(ctx, src, math.MaxInt)
}

// ReadAtMost is Read for a file that is refused if it has more than so many features.
// Of a feature's points it keeps one more than that, which is enough for the caller to refuse them.
func ReadAtMost(ctx context.Context, src formats.Source, most int) (*File, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	decoded := formats.Source{Name: src.Name, Data: data}
	file := &File{Layer: feature.Layer{File: src.Name, LineAt: decoded.Line}, Text: data, Encoding: encoding}
	p := &parser{Scanner: jsonscan.New(decoded), File: file, most: most, named: map[string]bool{}}
	_, file.Sequence = Detect(data)
	if file.Sequence {
		p.sequence(ctx)
	} else {
		p.collection(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return file, p.Finish()
}

func (p *parser) collection(ctx context.Context) {
	hasFeatures := false
	p.File.Slot = p.Scanner.Slot(func(name string) {
		switch {
		case name == "features":
			hasFeatures = true
			p.Array(func() {
				if ctx.Err() == nil {
					p.feature()
				}
			})
		case name == "name" && p.Peek() == jsonscan.String:
			p.Name = p.Value().Text()
		case name == "crs":
			p.crs()
		default:
			p.field(name, &p.Members)
		}
	})
	if !hasFeatures {
		p.Failf(0, `a layer is a FeatureCollection with a list of "features"; rewrite the file with: ogr2ogr -f GeoJSON OUT.geojson IN`)
	}
}

func (p *parser) sequence(ctx context.Context) {
	for p.Err() == nil && ctx.Err() == nil {
		rest := bytes.TrimLeft(p.Text[p.Offset():], recordSeparator+" \t\r\n")
		p.Seek(len(p.Text) - len(rest))
		if len(rest) == 0 {
			return
		}
		p.feature()
	}
}

func (p *parser) field(name string, into *feature.Fields) {
	if value := p.Value(); value.Kind != jsonscan.Null {
		*into = append(*into, feature.Field{Name: name, Value: value})
	}
}

// Members returns those of an object that are not null.
func Members(object jsonscan.Value) (list feature.Fields) {
	p := parser{Scanner: jsonscan.New(formats.Source{Data: []byte(object.Raw)})}
	p.Object(func(name string) { p.field(name, &list) })
	return list
}

func (p *parser) crs() {
	value := p.Value()
	list := Members(Members(value).Find("properties").Value)
	switch {
	case value.Kind == jsonscan.String:
		p.CRS = value.Text()
	case list.Has("name"):
		p.CRS = list.Text("name")
	case list.Has("code"):
		p.CRS = "EPSG:" + list.Text("code")
	}
}

func (p *parser) feature() {
	if len(p.Features) == p.most {
		p.Failf(p.Offset(), "the file has more than %d features, which is the limit; split it", p.most)
	}
	f := &feature.Feature{Number: len(p.Features), Offset: p.Offset()}
	slots := make([]jsonscan.Slot, 1, 2)
	var id feature.Fields
	bare := false
	p.fields = p.fields[:0]
	own := p.Scanner.Slot(func(name string) {
		switch {
		case name == "geometry" && p.Peek() != jsonscan.Null:
			p.geometry(f)
		case name == "properties" && p.Peek() == jsonscan.Object:
			slots = append(slots, p.Scanner.Slot(p.property))
		case name == "id":
			p.field(name, &id)
		case name == "coordinates" || name == "geometries":
			bare = p.Sequence
		case name == "crs" && p.Sequence:
			p.crs()
		case name == "features" && p.Sequence:
			p.Failf(f.Offset, "this collection stands in a sequence of features; rewrite the file with: ogr2ogr -f GeoJSON OUT.geojson IN")
		case strings.HasPrefix(name, formats.Prefix):
			p.field(name, &p.fields)
		}
	})
	if end := p.Offset(); bare {
		p.Seek(f.Offset)
		p.geometry(f)
		p.Seek(end)
	}
	if id != nil && !p.fields.Has("id") {
		p.note("id")
		p.fields = append(p.fields, id...)
	}
	slots[0], f.Fields = own, slices.Clone(p.fields)
	p.Features, p.Slots = append(p.Features, f), append(p.Slots, slots)
}

func (p *parser) property(name string) {
	p.note(name)
	p.field(name, &p.fields)
}

func (p *parser) note(name string) {
	if !p.named[name] {
		p.named[name], p.Names = true, append(p.Names, name)
	}
}
