package layer

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/fields"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

var directionNames = map[string]graph.Direction{"forward": graph.Forward, "backward": graph.Backward, "both": graph.Both, "": graph.Both}

const directionRemedy = "say what the values mean with LayerOptions.DirectionField, LayerOptions.Forward, LayerOptions.Backward, LayerOptions.Both and LayerOptions.DefaultDirection"

// compass tells which way a road runs by one of its fields.
type compass struct {
	field string
	// meanings grows as values come up. meaning gives a new one's, or 0 for the fallback.
	meanings map[string]graph.Direction
	meaning  func(value string) graph.Direction
	fallback graph.Direction
	// lenient means that a value without a meaning is no error, and explicit that the user chose any of this.
	lenient, explicit bool
}

// direction also reports whether the road's field told it. It returns 0 for a value that is an error.
func (c compass) direction(r *road) (direction graph.Direction, told bool) {
	value := tag(r.Feature, c.field)
	direction, known := c.meanings[value]
	if !known && value != "" {
		direction = c.meaning(value)
		c.meanings[value] = direction
	}
	if direction == 0 && (c.lenient || value == "") {
		return c.fallback, false
	}
	return direction, value != ""
}

// newCompass follows the user's options, or else finds the field by its name and values.
func (n *Network) newCompass() (compass, error) {
	opts := n.opts.Layer
	c := compass{field: cmp.Or(opts.DirectionField, onewayField), meanings: map[string]graph.Direction{}, meaning: fields.Oneway, fallback: directionNames[opts.DefaultDirection]}
	if c.fallback == 0 {
		return c, fault.New(fault.ErrUsage, "the default direction %q is not forward, backward or both", opts.DefaultDirection)
	}
	named := map[string]graph.Direction{}
	for i, value := range []string{opts.Forward, opts.Backward, opts.Both} {
		key := strings.ToLower(strings.TrimSpace(value))
		if _, taken := named[key]; taken {
			return c, fault.New(fault.ErrUsage, "the value %q is given for two directions; give each its own", value)
		}
		if key != "" {
			named[key] = []graph.Direction{graph.Forward, graph.Backward, graph.Both}[i]
		}
	}
	c.lenient = len(named) > 0 || opts.DefaultDirection != ""
	c.explicit = c.lenient || opts.DirectionField != ""
	some := func(test func(value string) bool) bool {
		return slices.ContainsFunc(n.roads, func(r *road) bool { return test(tag(r.Feature, c.field)) })
	}
	hasValues := some(func(value string) bool { return value != "" })
	if opts.DirectionField != "" && !hasValues && !slices.ContainsFunc(n.Names, func(name string) bool { return strings.EqualFold(name, c.field) }) {
		return c, n.Errorf(nil, "no line has the property %q that LayerOptions.DirectionField names; the fields are: %s", c.field, strings.Join(n.Names, ", "))
	}
	if len(named) > 0 {
		c.field = cmp.Or(opts.DirectionField, n.names.Find(onewayField), onewayField)
		c.meaning = func(value string) graph.Direction { return named[strings.ToLower(value)] }
		if !some(func(value string) bool { return c.meaning(value) != 0 }) {
			n.warnf("no line's %q has a value that LayerOptions.Forward, LayerOptions.Backward or LayerOptions.Both names, so all run in the default direction", c.field)
		}
		return c, nil
	}
	if hasValues || opts.DirectionField != "" {
		// The field is settled, but its values may be understood only together, as Y and N are.
		found, doubts := fields.NewNames([]string{onewayField}).Direction(func(string) iter.Seq[string] { return n.values(c.field) })
		if doubts == nil && found.Meanings != nil {
			delete(found.Meanings, "")
			c.meanings = found.Meanings
		}
	} else if n.Origin == nil {
		n.findCompass(&c)
	}
	return c, nil
}

func (n *Network) findCompass(c *compass) {
	found, doubts := n.names.Direction(n.values)
	if n.hasTags() && !strings.Contains(strings.ToLower(found.Field), "way") {
		return // OpenStreetMap's direction is that of a sign or a slope
	}
	for _, doubt := range doubts {
		if found.Field == "" || found.Field == doubt.Field {
			n.warnf("%v, so lines with such values run in the default direction; %s", doubt, directionRemedy)
		}
	}
	if found.Field != "" {
		delete(found.Meanings, "")
		c.field, c.meanings, c.lenient = found.Field, found.Meanings, true
		c.meaning = func(string) graph.Direction { return 0 }
	}
}

// turningField finds the field that says which way a one-way street runs, beside a compass that only says whether it is one.
func (n *Network) turningField(c compass) fields.Compass {
	if c.explicit || n.hasTags() || slices.Contains(slices.Collect(maps.Values(c.meanings)), graph.Backward) {
		return fields.Compass{}
	}
	others := slices.DeleteFunc(slices.Clone(n.Names), func(name string) bool { return strings.EqualFold(name, c.field) })
	found, _ := fields.NewNames(others).Direction(n.values)
	return found
}

func (n *Network) unknownDirection(r *road, c compass) error {
	return n.Errorf(r.Feature, "%s=%q has a meaning that differs between layers; %s", c.field, tag(r.Feature, c.field), directionRemedy)
}

// chooseDirections settles which way each road runs, and leaves out those that the traveller may not use.
// A pair of costs outranks the compass, and the compass outranks what tags imply.
func (n *Network) chooseDirections() error {
	c, err := n.newCompass()
	if err != nil {
		return err
	}
	traveller, err := n.newTraveller()
	if err != nil {
		return err
	}
	turnsRound := n.turningField(c)
	n.costPair = n.names.CostPair(n.cost, "cost", "cost_s")
	for _, r := range n.roads {
		direction, told := c.direction(r)
		if direction == graph.Forward && turnsRound.Meanings[r.Fields.Text(turnsRound.Field)] == graph.Backward {
			direction = graph.Backward
		}
		if n.costPair[0] != "" && r.Fields.Has(n.costPair[1]) {
			direction, told = fields.OpenByCosts(r.Fields.Text(n.costPair[0]), r.Fields.Text(n.costPair[1])), true
		} else if direction == 0 && traveller.profile == nil {
			return n.unknownDirection(r, c)
		}
		r.twoWay, r.open = direction == graph.Both, traveller.open(r, direction, told)&n.openByOtherCosts(r)
	}
	arcs := n.costPair[0] == "" && !c.explicit && fields.ListsEachDirection(n.names, len(n.roads), func(i int) ([2]graph.Point, bool) {
		return n.roads[i].ends(), n.roads[i].twoWay
	})
	for _, r := range n.roads {
		switch {
		case n.earlier:
			r.listed, r.rules = n.listedEarlier(r, c), nil
		case arcs && r.twoWay:
			r.open &= graph.Forward
			r.listed = r.open
		default:
			r.listed, r.twoWay = r.open, r.open == graph.Both
		}
	}
	return traveller.finish()
}

// openByOtherCosts lets a negative value close a direction in any other pair of costs, such as length and reverse_length.
func (n *Network) openByOtherCosts(r *road) graph.Direction {
	for _, field := range r.Fields {
		if reverse := n.roleOf(field.Name).reverse; reverse != "" && n.costPair[0] == "" {
			return fields.OpenByCosts(field.Value.Text(), r.Fields.Text(reverse))
		}
	}
	return graph.Both
}
