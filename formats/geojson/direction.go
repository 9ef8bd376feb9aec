package geojson

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// onewayValues are in lower case. In Geofabrik's layers F is forward and T is backward.
var onewayValues = map[string]graph.Direction{
	"yes": graph.Forward, "true": graph.Forward, "1": graph.Forward, "ft": graph.Forward, "f": graph.Forward,
	"-1": graph.Backward, "reverse": graph.Backward, "tf": graph.Backward, "t": graph.Backward,
	"no": graph.Both, "false": graph.Both, "0": graph.Both, "b": graph.Both, "": graph.Both, "alternating": graph.Both,
}

var directionNames = map[string]graph.Direction{"forward": graph.Forward, "backward": graph.Backward, "both": graph.Both, "": graph.Both}

// compass tells which way a feature may be travelled.
type compass struct {
	field string
	// values are those that the user named, in lower case. With none, the field is spelled as oneway is.
	values   map[string]graph.Direction
	fallback graph.Direction
	// lenient means that the user said what other values mean.
	lenient bool
}

func newCompass(opts formats.LayerOptions) (compass, error) {
	c := compass{field: opts.DirectionField, values: map[string]graph.Direction{}, fallback: directionNames[opts.DefaultDirection]}
	if c.field == "" {
		c.field = onewayProperty
	}
	if c.fallback == 0 {
		return c, fault.New(fault.ErrUsage, "the default direction %q is not forward, backward or both", opts.DefaultDirection)
	}
	for i, value := range []string{opts.Forward, opts.Backward, opts.Both} {
		key := strings.ToLower(strings.TrimSpace(value))
		if _, taken := c.values[key]; taken {
			return c, fault.New(fault.ErrUsage, "the value %q is given for two directions; give each its own", value)
		}
		if key != "" {
			c.values[key] = []graph.Direction{graph.Forward, graph.Backward, graph.Both}[i]
		}
	}
	c.lenient = len(c.values) > 0 || opts.DefaultDirection != ""
	return c, nil
}

func (c compass) direction(f *feature) (graph.Direction, error) {
	value, values := f.properties.tag(c.field), c.values
	if len(values) == 0 && value != "" {
		values = onewayValues
	}
	dir, known := values[strings.ToLower(value)]
	switch {
	case known:
		return dir, nil
	case c.lenient || value == "":
		return c.fallback, nil
	}
	return 0, fmt.Errorf("%s has %s=%q, whose meaning differs between layers; say what the values mean with "+
		"LayerOptions.DirectionField, LayerOptions.Forward, LayerOptions.Backward, LayerOptions.Both and LayerOptions.DefaultDirection", f, c.field, value)
}

// checkField refuses a direction field that is probably misspelled.
func (n *network) checkField() error {
	field := n.opts.DirectionField
	if field == "" || slices.ContainsFunc(n.roads, func(f *feature) bool { return f.properties.tag(field) != "" }) {
		return nil
	}
	// A field that is null throughout is still there.
	if bytes.Contains(n.src.Data, []byte(`"`+field+`"`)) {
		return nil
	}
	return fault.At(n.src.Name, 0, "no line has the property %q that LayerOptions.DirectionField names; check its spelling", field)
}

// valuesMatchNothing reports whether values were named but no line has any of them, so that every line takes the default.
func (n *network) valuesMatchNothing() bool {
	c := n.compass
	return len(c.values) > 0 && !slices.ContainsFunc(n.roads, func(f *feature) bool { return c.values[strings.ToLower(f.properties.tag(c.field))] != 0 })
}

// direction returns which way a road runs. pgRouting's pairs of costs outrank the compass.
func (n *network) direction(f *feature) (graph.Direction, error) {
	for _, name := range []string{n.cost, "cost", "cost_s"} {
		if name == "" || !f.properties.has(reversePrefix+name) {
			continue
		}
		dir := graph.Both
		if isNegative(f.properties.word(name)) {
			dir &^= graph.Forward
		}
		if isNegative(f.properties.word(reversePrefix + name)) {
			dir &^= graph.Backward
		}
		return dir, nil
	}
	dir, err := n.compass.direction(f)
	if err != nil {
		return 0, n.src.Errorf(f.offset, "%v", err)
	}
	return dir, nil
}
