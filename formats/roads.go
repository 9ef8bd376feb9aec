package formats

import "time"

// OSMOptions choose which roads of an OpenStreetMap file make the graph.
type OSMOptions struct {
	// Profile is "car" (the default), "truck", "bicycle" or "foot".
	Profile string
	// IgnoreTurnRestrictions leaves the graph without turn rules.
	IgnoreTurnRestrictions bool
	// AllowPrivate opens private roads.
	AllowPrivate bool
	// Ferries lets cars take the ferries and shuttle trains that no tag closes.
	Ferries bool
	// Vehicle is held against the limits of size and weight. For a car or a truck, a small car's measures stand in for those not given.
	Vehicle Vehicle
	// Depart, if not zero, is the date and time at which conditional tags are read. Its clock is taken for the map's own.
	Depart time.Time
	// BBox, if not nil, keeps only what lies inside west, south, east, north.
	BBox *[4]float64
}

// IsSet reports whether there is any option but Depart, which a tour has on other maps too.
func (o OSMOptions) IsSet() bool { return o != OSMOptions{Depart: o.Depart} }

// LayerOptions say how the lines of a road layer join, and which way they run.
type LayerOptions struct {
	// DirectionField names a property to read in place of oneway. Its value is
	// compared with Forward, Backward and Both.
	DirectionField          string
	Forward, Backward, Both string
	// DefaultDirection is "forward", "backward" or "both" (the default), for other values.
	DefaultDirection string
	// CloseGaps joins line ends within this many metres (plane units when projected).
	CloseGaps float64
	// Name picks the layer of a GeoPackage or an archive that has several layers of lines.
	Name string
}
