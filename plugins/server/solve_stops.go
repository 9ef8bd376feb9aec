package server

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// stopQuery is an object, or a bare node id.
type stopQuery struct {
	ID, Node                  text
	Lat, Lon, X, Y            *float64
	Fields                    fields
	Service, Earliest, Latest text

	Curb                   graphtsp.Curb
	Radius, Bearing, Range float64
}

func (s *stopQuery) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return s.Node.UnmarshalJSON(data)
	}
	type plain stopQuery
	return decodeStrictly(data, (*plain)(s))
}

// fields are a stop's own columns, as an object that keeps their order.
type fields []graph.Field

func (f *fields) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	return eachMember(data, func(name string, raw json.RawMessage) error {
		if len(*f) == limits.Columns {
			return fmt.Errorf("a stop has more than %d fields", limits.Columns)
		}
		var value text
		err := value.UnmarshalJSON(raw)
		*f = append(*f, graph.Field{Name: name, Value: string(value)})
		return err
	})
}

// MarshalJSON numbers the names that a list has twice, or a reader would keep only one value.
func (f fields) MarshalJSON() ([]byte, error) {
	out, uses := []byte{'{'}, map[string]int{}
	for i, field := range f {
		if i > 0 {
			out = append(out, ',')
		}
		name := field.Name
		uses[name]++
		if uses[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		out = jsonscan.AppendString(append(jsonscan.AppendString(out, name), ':'), field.Value)
	}
	return append(out, '}'), nil
}

// stopsOf counts the stops before it decodes any.
func (s *server) stopsOf(q *solveQuery) (graphtsp.Stops, error) {
	stops := graphtsp.Stops{All: string(q.Stops) == `"all"`, Where: q.StopsWhere, Random: q.RandomStops, MaxSnap: cmp.Or(q.MaxSnap, s.MaxSnap)}
	count := length(q.Stops)
	if stops.All {
		count = s.graph.NumNodes()
	}
	if count > s.MaxStops || stops.Random > s.MaxStops-count {
		return stops, tooManyStops(count+min(stops.Random, limits.Stops), s.MaxStops)
	}
	var listed []stopQuery
	if len(q.Stops) > 0 && !stops.All {
		if err := json.Unmarshal(q.Stops, &listed); err != nil {
			return stops, malformed(err)
		}
	}
	switch {
	case len(listed) > 0:
		return stops, s.addList(&stops, listed)
	case !stops.All && stops.Where == "" && stops.Random == 0 && !q.coversStreets():
		return stops, invalid("InvalidOptions", "stops is missing or empty")
	}
	return stops, nil
}

func (s *server) addList(stops *graphtsp.Stops, listed []stopQuery) error {
	list := &stoplist.List{}
	for i, q := range listed {
		stop := stoplist.Stop{ID: string(q.ID), Node: string(q.Node), Fields: q.Fields}
		switch {
		case q.Node != "":
		case q.Lon != nil && q.Lat != nil:
			stop.At, list.Degrees = &graph.Point{X: *q.Lon, Y: *q.Lat}, true
		case q.X != nil && q.Y != nil:
			stop.At = &graph.Point{X: *q.X, Y: *q.Y}
		default:
			return invalid("InvalidValue", "stop %d needs a node, or lat and lon, or x and y", i+1)
		}
		for _, f := range []graph.Field{{Name: "service", Value: string(q.Service)}, {Name: "earliest", Value: string(q.Earliest)}, {Name: "latest", Value: string(q.Latest)}} {
			if f.Value != "" {
				stop.Fields = append(stop.Fields, f)
			}
		}
		list.Stops = append(list.Stops, stop)
	}
	list.AssignIDs()
	stops.List = list
	for i, q := range listed {
		approach := graphtsp.Approach{Curb: q.Curb, Radius: q.Radius, Bearing: q.Bearing, Range: q.Range}
		if q.Curb.Validate() != nil || q.Radius < 0 || q.Range < 0 || q.Bearing != 0 && q.Range == 0 {
			return invalid("InvalidValue", "stop %d: curb is left or right, radius is metres, and a bearing needs a range above 0", i+1)
		}
		setApproach(stops, list.Stops[i].ID, approach)
	}
	return nil
}

func setApproach(stops *graphtsp.Stops, id string, approach graphtsp.Approach) {
	if approach == (graphtsp.Approach{}) {
		return
	}
	if stops.Approaches == nil {
		stops.Approaches = map[string]graphtsp.Approach{}
	}
	stops.Approaches[id] = approach
}

func (q *solveQuery) coversStreets() bool { return len(q.Streets) > 0 || q.StreetsWhere != "" }

// edgesPerStop is how many edges of a whole map count as one stop against the limit.
const edgesPerStop = 100

// streetsOf reads "all", or an object as the rules of a report have it. It is nil if the query names no streets.
func (s *server) streetsOf(q *solveQuery) (*graphtsp.Streets, error) {
	if !q.coversStreets() && q.EachDirection {
		return nil, invalid("InvalidOptions", "each_direction needs streets or streets_where")
	} else if !q.coversStreets() {
		return nil, nil
	}
	streets := &graphtsp.Streets{All: string(q.Streets) == `"all"`}
	if len(q.Streets) > 0 && !streets.All {
		if err := decodeStrictly(q.Streets, streets); err != nil {
			return nil, invalid("InvalidQuery", `streets is "all", or an object such as {"ways": ["4711"]}: %v`, err)
		}
	}
	if edges := s.graph.NumEdges(); streets.All && edges/edgesPerStop > s.MaxStops {
		return nil, invalid("TooBig", "this server covers a whole map of up to %d edges, and its map has %d; choose some streets", edgesPerStop*s.MaxStops, edges)
	}
	streets.Where, streets.EachDirection = cmp.Or(q.StreetsWhere, streets.Where), streets.EachDirection || q.EachDirection
	return streets, nil
}
