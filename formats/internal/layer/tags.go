package layer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

const (
	highwayKey = "highway"
	// packedTags is where GDAL puts the tags that have no field of their own.
	packedTags = "other_tags"
)

// tagNames restores the keys that exports respell: Geofabrik's fclass, a Shapefile's ten letters, and GDAL's underscore for a colon.
var tagNames = map[string]string{
	"fclass": highwayKey, "motor_vehi": "motor_vehicle", "oneway_bicycle": "oneway:bicycle", "oneway_bic": "oneway:bicycle", "oneway:bic": "oneway:bicycle",
}

// hasTags reports whether the layer comes from OpenStreetMap, directly or through Overture.
func (n *Network) hasTags() bool {
	hasNested := func(f *feature.Feature) bool { return f.Fields.Find("tags").Value.Kind == jsonscan.Object }
	return n.names.Find(highwayKey, "othertags") != "" || n.names.Find("fclass") != "" && n.names.Find("osmid") != "" || n.isOverture() ||
		n.names.Find("tags") != "" && slices.ContainsFunc(n.Features, hasNested)
}

// appendTags gives a feature's fields as OpenStreetMap has them.
func appendTags(tags roadrules.Tags, all feature.Fields) roadrules.Tags {
	for i, field := range all {
		key, value := strings.ToLower(field.Name), all[i:i+1].Text(field.Name)
		switch {
		case key == "tags" && field.Value.Kind == jsonscan.Object:
			tags = appendTags(tags, jsonlayer.Members(field.Value))
		case key == packedTags || key == "all_tags":
			for pair := range strings.SplitSeq(strings.Trim(value, `"`), `","`) {
				key, value, _ := strings.Cut(pair, `"=>"`)
				tags = append(tags, roadrules.Tag{Key: key, Value: value})
			}
		case value != "" && (key != "maxspeed" || value != "0"): // Geofabrik's 0 is no speed
			tags = append(tags, roadrules.Tag{Key: cmp.Or(tagNames[key], key), Value: tagValue(key, value)})
		}
	}
	return tags
}

// tagValue takes the first of a list, as OSMnx makes when it joins ways, and undoes what exports do to truth values and tracks.
func tagValue(key, value string) string {
	if value[0] == '[' {
		value, _, _ = strings.Cut(value[1:], ",")
		value = strings.Trim(value, `'"] `)
	}
	switch {
	case strings.EqualFold(value, "true"):
		return "yes"
	case strings.EqualFold(value, "false"):
		return "no"
	case key == "fclass" && strings.HasPrefix(value, "track_"):
		return "track"
	}
	return value
}

// ringRoads finds the closed streets that an export wrote as polygons, and has not written as lines too.
func (n *Network) ringRoads() map[*feature.Feature][][]vertex {
	if n.earlier || n.byIDs() || !n.hasTags() {
		return nil
	}
	rings, byFirstStep := map[*feature.Feature][][]vertex{}, map[[2]graph.Point]*feature.Feature{}
	for _, f := range n.Features {
		if len(f.Polygons) != 1 || len(f.Polygons[0]) != 1 || len(f.Polygons[0][0]) < 2 || !isStreet(appendTags(nil, f.Fields)) {
			continue
		}
		ring := f.Polygons[0][0]
		rings[f], byFirstStep[[2]graph.Point{ring[0], ring[1]}] = [][]vertex{feature.Flat(ring)}, f
	}
	for _, f := range n.Features {
		for _, line := range f.Lines {
			for i := 1; i < len(line) && line[0].Point == line[len(line)-1].Point; i++ {
				delete(rings, byFirstStep[[2]graph.Point{line[i-1].Point, line[i].Point}])
				delete(rings, byFirstStep[[2]graph.Point{line[i].Point, line[i-1].Point}])
			}
		}
	}
	return rings
}

// isStreet tells a closed way that is a road from an area.
func isStreet(tags roadrules.Tags) bool {
	areas := []string{"", "services", "rest_area", "platform", "elevator"}
	return !slices.Contains(areas, tags.Get(highwayKey)) && cmp.Or(tags.Get("area"), "no") == "no" && tags.Get("type") != "multipolygon"
}
