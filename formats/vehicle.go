package formats

import (
	"strings"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/measure"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// Vehicle is a size in metres and a weight in tonnes. A measure that is 0 is not known.
type Vehicle struct {
	Height float64 `json:"height,omitempty"`
	Width  float64 `json:"width,omitempty"`
	Length float64 `json:"length,omitempty"`
	Weight float64 `json:"weight,omitempty"`
}

// A comma parts two measures only before a name, since it may also be a decimal comma.
var measureName = pattern.Lazy(`(?:^|[,;\s])[,;\s]*(\pL+)\s*=`)

// ParseVehicle reads text such as "height=3.5,weight=7.5". A measure may have a unit, as in 12'6" or 7500kg.
func ParseVehicle(text string) (Vehicle, error) {
	var v Vehicle
	names, values := measureName().FindAllStringSubmatch(text, -1), measureName().Split(text, -1)
	if len(names) == 0 || values[0] != "" {
		return v, fault.New(fault.ErrUsage, "OSMOptions.Vehicle: %q is not a list such as height=3.5,width=2.5,length=10,weight=7.5", text)
	}
	fields := map[string]*float64{"height": &v.Height, "width": &v.Width, "length": &v.Length, "weight": &v.Weight}
	for i, match := range names {
		name, value := strings.ToLower(match[1]), strings.TrimRight(values[i+1], ",; ")
		read, example := measure.Metres, `3.5, 350cm or 11'6"`
		if name == "weight" {
			read, example = measure.Tonnes, "7.5, 7500kg or 16500lbs"
		}
		size, ok := read(value)
		switch field := fields[name]; {
		case field == nil:
			return v, fault.New(fault.ErrUsage, "OSMOptions.Vehicle has no measure %q; give height, width, length or weight", name)
		case *field != 0:
			return v, fault.New(fault.ErrUsage, "OSMOptions.Vehicle gives the %s twice", name)
		case !ok:
			return v, fault.New(fault.ErrUsage, "OSMOptions.Vehicle has the %s %q; give a number above 0, such as %s", name, value, example)
		default:
			*field = size
		}
	}
	return v, nil
}
