package server

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/daytime"
)

// solveQuery is the body of POST /solve. Its fields are named as the command's flags are. A pointer is nil for the server's own choice.
type solveQuery struct {
	Stops       json.RawMessage `json:"stops"`
	StopsWhere  string          `json:"stops_where"`
	RandomStops int             `json:"random_stops"`
	MaxSnap     float64         `json:"max_snap"`
	GroupBy     string          `json:"group_by"`

	Streets       json.RawMessage `json:"streets"`
	StreetsWhere  string          `json:"streets_where"`
	EachDirection bool            `json:"each_direction"`

	Start           text `json:"start"`
	End             text `json:"end"`
	Last            text `json:"last"`
	Open            bool `json:"open"`
	KeepOrder       bool `json:"keep_order"`
	SkipUnreachable bool `json:"skip_unreachable"`
	SkipFailed      bool `json:"skip_failed"`

	Cost       string          `json:"cost"`
	UnitCost   bool            `json:"unit_cost"`
	Undirected bool            `json:"undirected"`
	UTurns     graphtsp.UTurns `json:"u_turns"`
	Curb       *graphtsp.Curb  `json:"curb"`
	Avoid      json.RawMessage `json:"avoid"`
	AvoidWhere []string        `json:"avoid_where"`

	Profile                string  `json:"profile"`
	Vehicle                *string `json:"vehicle"`
	Ferries                *bool   `json:"ferries"`
	AllowPrivate           *bool   `json:"allow_private"`
	IgnoreTurnRestrictions *bool   `json:"ignore_turn_restrictions"`

	Depart        text   `json:"depart"`
	Service       text   `json:"service"`
	TimeAttribute string `json:"time_attribute"`
	Speed         text   `json:"speed"`
	AllowLate     bool   `json:"allow_late"`

	TimeLimit   float64         `json:"time_limit"`
	Gap         float64         `json:"gap"`
	Engine      graphtsp.Engine `json:"engine"`
	Seed        uint64          `json:"seed"`
	MaxMemory   int64           `json:"max_memory"`
	Nooses      string          `json:"nooses"`
	NooseLength int             `json:"noose_length"`
	Guesses     *int            `json:"guesses"`
	Enumerate   bool            `json:"enumerate"`
	Proof       bool            `json:"proof"`

	Geometry   bool           `json:"geometry"`
	Directions bool           `json:"directions"`
	Units      graphtsp.Units `json:"units"`
	Files      []string       `json:"files"`
	Title      string         `json:"title"`
	GPXRoute   bool           `json:"gpx_route"`
}

// Limits on what one request may ask of a server that others share.
const (
	mostConditions = 100
	// engineMemory binds walks along streets and the engines that a client chooses, which could take all there is.
	engineMemory = 512 << 20
)

func (s *server) parseSolve(body []byte) (*solveQuery, error) {
	q := &solveQuery{}
	if err := decodeStrictly(body, q); err != nil {
		return nil, malformed(err)
	}
	q.Units = cmp.Or(q.Units, s.Units)
	switch {
	case q.TimeLimit < 0 || q.Gap < 0 || q.Gap > 1 || q.MaxSnap < 0 || q.RandomStops < 0:
		return nil, invalid("InvalidOptions", "time_limit is seconds, gap a fraction from 0 to 1, and no number is negative")
	case q.Geometry && !s.placed:
		return nil, invalid("InvalidOptions", "this graph has no coordinates, so there is no geometry")
	case len(q.AvoidWhere) > mostConditions:
		return nil, invalid("TooBig", "avoid_where takes up to %d conditions", mostConditions)
	case q.Nooses != "" && q.Nooses != "all" && q.Nooses != "bounded":
		return nil, invalid("InvalidOptions", "nooses is bounded or all")
	}
	q.Files = slices.Compact(slices.Sorted(slices.Values(q.Files)))
	for _, extension := range q.Files {
		if !slices.ContainsFunc(s.files, func(f siteFile) bool { return f.Extension == extension }) {
			return nil, invalid("InvalidOptions", "files takes extensions such as .gpx and .csv that this map allows, not %.40q", extension)
		}
	}
	return q, q.Units.Validate()
}

func malformed(err error) error {
	return invalid("InvalidQuery", `the body is JSON such as {"stops": [{"lat": 39.74, "lon": -75.55}, "node id"]}: %v`, err)
}

func (q *solveQuery) timeLimit(most time.Duration) time.Duration {
	if q.TimeLimit > 0 && q.TimeLimit < most.Seconds() {
		return time.Duration(q.TimeLimit * float64(time.Second))
	}
	return most
}

// mapFor returns the map as the query's vehicle has it, which may take another reading of the file.
func (s *server) mapFor(ctx context.Context, q *solveQuery) (m *graphtsp.Map, err error) {
	own := s.m.Options().OSM
	osm := own
	if q.Profile != s.usual.Rules.Profile {
		osm.Profile = cmp.Or(q.Profile, own.Profile)
	}
	override(&osm.Ferries, q.Ferries)
	override(&osm.AllowPrivate, q.AllowPrivate)
	override(&osm.IgnoreTurnRestrictions, q.IgnoreTurnRestrictions)
	if q.Vehicle != nil {
		osm.Vehicle, err = formats.ParseVehicle(*q.Vehicle)
	}
	if err != nil {
		return nil, err
	}
	// Others may wait for the same reading, so this client's leaving must not end it.
	return s.m.WithOSM(context.WithoutCancel(ctx), osm)
}

func override[T any](option, given *T) {
	if given != nil {
		*option = *given
	}
}

func (s *server) requestOf(ctx context.Context, m *graphtsp.Map, q *solveQuery) (req graphtsp.Request, err error) {
	req = graphtsp.Request{
		Start: string(q.Start), End: string(q.End), Last: string(q.Last), Open: q.Open, KeepOrder: q.KeepOrder,
		SkipUnreachable: q.SkipUnreachable || q.SkipFailed, Search: q.search(),
	}
	req.Travel, err = s.travelOf(ctx, q)
	if err != nil {
		return req, err
	}
	req.Clock, err = q.clock()
	if err != nil {
		return req, err
	}
	req.Streets, err = s.streetsOf(q)
	if err != nil {
		return req, err
	}
	req.Stops, err = s.stopsOf(q)
	if err != nil {
		return req, err
	}
	if req.End == "any" && !s.isID("any", req.Stops.List) {
		req.End, req.Open = "", true
	}
	if req.Stops.Where == "" {
		return req, nil
	}
	// Only the library knows how many nodes meet the condition.
	placed, err := m.Table(ctx, req, []int{0}, []int{0})
	if err == nil && len(placed.Stops) > s.MaxStops {
		err = tooManyStops(len(placed.Stops), s.MaxStops)
	}
	return req, err
}

// clock is nil without a departure.
func (q *solveQuery) clock() (*graphtsp.Clock, error) {
	if q.Depart == "" {
		if q.Service != "" || q.TimeAttribute != "" || q.Speed != "" || q.AllowLate {
			return nil, invalid("InvalidOptions", `service, time_attribute, speed and allow_late need a clock; add "depart": "08:00"`)
		}
		return nil, nil
	}
	depart, err := daytime.Parse(string(q.Depart))
	if err != nil {
		return nil, unfit("Clock.Depart", q.Depart, err)
	}
	clock := &graphtsp.Clock{Depart: depart.Join(), TimeAttribute: q.TimeAttribute, AllowLate: q.AllowLate}
	clock.Service, err = daytime.ParseDuration(string(cmp.Or(q.Service, "0")))
	if err != nil {
		return nil, unfit("Clock.Service", q.Service, err)
	}
	if q.Speed == "" {
		return clock, nil
	}
	clock.Speed, err = daytime.ParseSpeed(string(q.Speed))
	if err != nil {
		return nil, unfit("Clock.Speed", q.Speed, err)
	}
	return clock, nil
}

func unfit(option string, value text, err error) error {
	return fault.New(fault.ErrUsage, "%s cannot be %.40q: %v", option, value, err)
}

func (q *solveQuery) search() graphtsp.Search {
	search := graphtsp.Search{Engine: q.Engine, Gap: q.Gap, Seed: q.Seed, MaxMemory: q.MaxMemory, Proof: q.Proof, Threads: 1}
	search.Nooses = graphtsp.Nooses{All: q.Nooses == "all", Length: q.NooseLength, LimitGuesses: q.Guesses != nil, Enumerate: q.Enumerate}
	override(&search.Nooses.Guesses, q.Guesses)
	if q.Engine != "" || q.coversStreets() {
		search.MaxMemory = min(cmp.Or(q.MaxMemory, engineMemory), engineMemory)
	}
	return search
}

func (s *server) travelOf(ctx context.Context, q *solveQuery) (graphtsp.Travel, error) {
	travel := s.Travel
	if q.UnitCost || q.Cost != "" && q.Cost != s.usual.CostAttribute {
		travel.Cost, travel.UnitCost = q.Cost, q.UnitCost
	}
	travel.Undirected, travel.UTurns = travel.Undirected || q.Undirected, cmp.Or(q.UTurns, travel.UTurns)
	override(&travel.Curb, q.Curb)
	more := &graphtsp.Avoid{}
	if len(q.Avoid) > 0 && string(q.Avoid) != "null" {
		var err error
		more, err = s.shapesOf(ctx, q.Avoid)
		if err != nil {
			return travel, err
		}
	}
	more.Where = q.AvoidWhere
	travel.Avoid = avoiding(travel.Avoid, more)
	return travel, nil
}

// shapesOf reads GeoJSON, or the areas and lines that POST /shapes and a report give.
func (s *server) shapesOf(ctx context.Context, data []byte) (*graphtsp.Avoid, error) {
	var own struct {
		Areas [][][][2]float64
		Lines [][][2]float64
	}
	if decodeStrictly(data, &own) == nil {
		return &graphtsp.Avoid{Areas: own.Areas, Lines: own.Lines}, nil
	}
	shapes, err := s.m.ReadAvoid(ctx, formats.Source{Name: "avoid", Data: data})
	if err != nil {
		return nil, unreadable(err, inFields)
	}
	return shapes, nil
}

// avoiding closes more roads. Those that the server closes stay closed.
func avoiding(own, more *graphtsp.Avoid) *graphtsp.Avoid {
	switch {
	case len(more.Where)+len(more.Areas)+len(more.Lines) == 0:
		return own
	case own == nil:
		return more
	}
	return &graphtsp.Avoid{Where: slices.Concat(own.Where, more.Where), Areas: slices.Concat(own.Areas, more.Areas), Lines: slices.Concat(own.Lines, more.Lines)}
}

func (s *server) isID(id string, list *stoplist.List) bool {
	_, known := s.graph.Lookup(id)
	return known || list != nil && slices.ContainsFunc(list.Stops, func(stop stoplist.Stop) bool { return stop.ID == id })
}
