package graphtsp

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// Rules record the options, besides the cost attribute, that decided which walks
// were legal, so that a check needs none repeated. Each field is named after its flag.
type Rules = record.Rules

// readingRules pairs each rule that the reader applies with its option.
func readingRules(r *Rules, o *LoadOptions) []binding {
	return []binding{
		bind(&r.Profile, &o.OSM.Profile),
		bind(&r.IgnoreTurnRestrictions, &o.OSM.IgnoreTurnRestrictions),
		bind(&r.AllowPrivate, &o.OSM.AllowPrivate),
		bind(&r.Ferries, &o.OSM.Ferries),
		bindOptional(&r.Vehicle, &o.OSM.Vehicle),
		bindOptional(&r.ConditionsAt, &o.OSM.Depart),
		bind(&r.BBox, &o.OSM.BBox),
		bind(&r.Layer, &o.Layer.Name),
		bind(&r.DirectionField, &o.Layer.DirectionField),
		bind(&r.Forward, &o.Layer.Forward),
		bind(&r.Backward, &o.Layer.Backward),
		bind(&r.Both, &o.Layer.Both),
		bind(&r.DefaultDirection, &o.Layer.DefaultDirection),
		bind(&r.CloseGaps, &o.Layer.CloseGaps),
	}
}

// travelRules pairs each rule that the router applies with its option.
func travelRules(r *Rules, t *Travel) []binding {
	return []binding{
		bind(&r.UnitCost, &t.UnitCost),
		bind(&r.Undirected, &t.Undirected),
		bind(&r.UTurns, (*string)(&t.UTurns)),
		bind(&r.Avoid, &t.Avoid),
		bind(&r.Curb, (*string)(&t.Curb)),
	}
}

// binding copies between a rule and its option. An option that is set overrules the rule.
type binding struct{ overrule, toOption func() }

func bind[T comparable](rule, option *T) binding {
	return binding{func() { *rule = cmp.Or(*option, *rule) }, func() { *option = *rule }}
}

// bindOptional is for a rule that is nil when its option is zero.
func bindOptional[T comparable](rule **T, option *T) binding {
	var zero T
	overrule := func() {
		if value := *option; value != zero {
			*rule = &value
		}
	}
	return binding{overrule, func() { *option = *cmp.Or(*rule, &zero) }}
}

// rules returns stored rules, or the zero ones, overruled by the map's own options and by travel.
func (m *Map) rules(stored Rules, travel Travel) Rules {
	options := m.options
	if !m.isOSM() && !m.isLayer() {
		options.OSM = formats.OSMOptions{}
	}
	stored.LayerTags = stored.LayerTags || m.isLayer() && options.OSM.IsSet()
	for _, b := range append(readingRules(&stored, &options), travelRules(&stored, &travel)...) {
		b.overrule()
	}
	if !m.isOSM() {
		if stored.UTurns == string(route.Anywhere) {
			stored.UTurns = "" // only what differs between maps is spelled out
		}
		return stored
	}
	stored.Profile = cmp.Or(stored.Profile, "car")
	uTurns := route.AtStops
	if stored.Profile == "bicycle" || stored.Profile == "foot" {
		uTurns = route.Anywhere
	}
	stored.UTurns = cmp.Or(stored.UTurns, string(uTurns))
	return stored
}

func (m *Map) isOSM() bool { return m.doc.Graph.BendIDs != nil }

// WithOSM returns the map as other options for OpenStreetMap have it. It reads the file again, and keeps the last few readings.
func (m *Map) WithOSM(ctx context.Context, osm formats.OSMOptions) (*Map, error) {
	opts := m.options
	opts.OSM = osm
	return m.reread(ctx, opts)
}

// under returns the map as some rules have it.
func (m *Map) under(ctx context.Context, r Rules) (*Map, error) {
	own, opts := m.rules(Rules{}, Travel{}), m.options
	ownOptions := opts
	for _, b := range append(readingRules(&r, &opts), readingRules(&own, &ownOptions)...) {
		b.toOption()
	}
	if opts.OSM == ownOptions.OSM && opts.Layer == ownOptions.Layer {
		return m, nil
	}
	return m.reread(ctx, opts)
}

func (m *Map) reread(ctx context.Context, opts LoadOptions) (*Map, error) {
	if m.format.Read == nil || opts.OSM == m.options.OSM && opts.Layer == m.options.Layer {
		return m, nil
	}
	key, err := keyOf(opts.OSM, opts.Layer)
	if err != nil {
		return nil, err
	}
	opts.Format = m.format.Name
	return m.readings.Get(key, func() (*Map, error) { return parse(ctx, m.source, opts) })
}

// keyOf tells options apart by what their pointers lead to. Every run calls it, and go-json is slow on first use.
func keyOf(options ...any) (string, error) {
	text, err := json.Marshal(options)
	if err != nil {
		return "", fault.New(ErrUsage, "an option has a number that is not finite")
	}
	return string(text), nil
}
