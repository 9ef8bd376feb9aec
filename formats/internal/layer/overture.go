package layer

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/graphtsp/graphtsp/formats/internal/roadrules"
	"github.com/graphtsp/graphtsp/graph"
)

// restrictionKeys name Overture's access_restrictions, whole and as a Shapefile cuts it.
var restrictionKeys = []string{"accessrestrictions", "accessres"}

// isOverture recognises the segments of Overture Maps' transportation theme.
func (n *Network) isOverture() bool {
	return n.names.Find(restrictionKeys...) != "" || n.names.Find("subtype") != "" && n.names.Find("class") != "" && n.names.Find("connectors") != ""
}

// restriction closes or opens directions on a share of a road. A later one overrides an earlier one.
type restriction struct {
	ways    graph.Direction
	between share
	denied  bool
}

// overtureModes are those that speak of each profile.
var overtureModes = map[string][]string{
	"car": {"vehicle", "motor_vehicle", "car"}, "truck": {"vehicle", "motor_vehicle", "truck", "hgv"}, "bicycle": {"vehicle", "bicycle"}, "foot": {"foot"},
}

var headings = map[string]graph.Direction{"forward": graph.Forward, "backward": graph.Backward, "": graph.Both}

// readOverture takes a segment's class for its highway, and reads the restrictions that always hold for the traveller.
func (t *traveller) readOverture(r *road) {
	if class := t.tags.Get("class"); cmp.Or(t.tags.Get("subtype"), "road") == "road" {
		if class == "" || class == "unknown" {
			class = "road"
		}
		t.tags = append(t.tags, roadrules.Tag{Key: highwayKey, Value: class})
	}
	var list []struct {
		Access  string `json:"access_type"`
		Between []float64
		When    struct {
			Heading, During         string
			Mode, Using, Recognized []string
			Vehicle                 []json.RawMessage
		}
	}
	if text := r.Fields.Text(t.names.Find(restrictionKeys...)); text != "" && json.Unmarshal([]byte(text), &list) != nil {
		t.ignored.Add("access_restrictions that are not JSON, or are cut short, are ignored", r.String())
		return
	}
	profile := cmp.Or(t.opts.OSM.Profile, "car")
	for _, item := range list {
		when, rule := item.When, restriction{headings[item.When.Heading], share{0, 1}, item.Access == "denied"}
		if len(item.Between) == 2 {
			rule.between = share{item.Between[0], item.Between[1]}
		}
		named := slices.ContainsFunc(when.Mode, func(mode string) bool { return slices.Contains(overtureModes[profile], mode) })
		visiting := !rule.denied && (slices.Contains(when.Using, "at_destination") || slices.Contains(when.Using, "to_deliver"))
		switch {
		case len(when.Mode) > 0 && !named, len(when.Mode) == 0 && when.Heading != "" && profile == "foot":
		case when.During != "" || len(when.Vehicle)+len(when.Using)+len(when.Recognized) > 0 && !visiting:
			if rule.denied {
				t.ignored.Add("access_restrictions that hold only at some times or for some travellers are ignored", r.String())
			}
		default:
			r.rules = cmp.Or(r.rules, &rules{})
			r.rules.restrictions = append(r.rules.restrictions, rule)
		}
	}
}

// closedAt returns the directions that restrictions close on a piece. To open one, a restriction must cover the whole piece.
func (r *rules) closedAt(piece share) (closed graph.Direction) {
	// Overture measures on the ellipsoid, so its shares differ a little from ours.
	const slack = 0.01
	if r == nil {
		return 0
	}
	for _, rule := range r.restrictions {
		overlap := min(piece.to, rule.between.to) - max(piece.from, rule.between.from)
		switch length := piece.to - piece.from; {
		case rule.denied && overlap > min(slack, length/2):
			closed |= rule.ways
		case !rule.denied && overlap >= length-min(slack, length/2):
			closed &^= rule.ways
		}
	}
	return closed
}
