package roadrules

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/measure"
)

// dimension is one measure of a vehicle, in metres or tonnes.
type dimension struct {
	name string
	of   func(formats.Vehicle) float64
	read func(string) (float64, bool)
	// smallCar stands in for a motor vehicle's measure when none is given.
	smallCar float64
	// limits are the keys that it is held against.
	limits []string
}

var dimensions = []dimension{
	{"height", func(v formats.Vehicle) float64 { return v.Height }, measure.Metres, 1.7, []string{"maxheight", "maxheight:physical"}},
	{"width", func(v formats.Vehicle) float64 { return v.Width }, measure.Metres, 1.8, []string{"maxwidth", "maxwidth:physical", "width", "est_width"}},
	{"length", func(v formats.Vehicle) float64 { return v.Length }, measure.Metres, 4, []string{"maxlength"}},
	{"weight", func(v formats.Vehicle) float64 { return v.Weight }, measure.Tonnes, 1.5, []string{"maxweight", "maxweightrating", "maxgcweight"}},
}

// noLimit has the values that say that there is none.
var noLimit = []string{"none", "no", "default", "unsigned", "no_sign", "no-sign", "no_indications"}

// roundoff lets a limit in feet or pounds equal the same size in metres or tonnes.
const roundoff = 1e-9

func checkVehicle(v formats.Vehicle) error {
	for _, d := range dimensions {
		if size := d.of(v); !(size >= 0) || math.IsInf(size, 0) {
			return fault.New(fault.ErrUsage, "OSMOptions.Vehicle has the %s %v; give a number above 0", d.name, size)
		}
	}
	return nil
}

// fits reports whether the vehicle is within each limit of a way's direction, or with no suffix of a node.
func (r *reading) fits(suffix string) bool {
	for _, d := range dimensions {
		given := d.of(r.vehicle)
		if given == 0 && r.mode != motor {
			continue
		}
		for _, key := range d.limits {
			if suffix == "" && !strings.HasPrefix(key, "max") && r.isRoadside() {
				continue
			}
			for item := range items(r.forMode(key, suffix)) {
				limit, ok := d.read(item)
				if ok && cmp.Or(given, d.smallCar) > limit+roundoff {
					return false
				}
				if !ok && given > 0 && !slices.Contains(noLimit, item) {
					r.doubt("limits of size or weight that cannot be read are ignored")
				}
			}
		}
	}
	return true
}

// forMode returns the most specific value of a key such as maxspeed: for a mode key, then for a direction.
func (r *reading) forMode(key, suffix string) string {
	if !r.hasFamily(key) {
		return ""
	}
	for _, mode := range r.modeKeys {
		if value := cmp.Or(r.Get(key, ":", mode, suffix), r.Get(key, ":", mode)); value != "" {
			return value
		}
	}
	return cmp.Or(r.Get(key, suffix), r.Get(key))
}
