package graphtsp

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/place"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

const proofFormat = "graphtsp proof of a tour's bound"

// proofHeader is a proof file's first line: the question, from which a checker
// finds the legs afresh. The solver's proof for those legs follows it.
type proofHeader struct {
	Format          string `json:"format"`
	Version         int    `json:"version"`
	CostAttribute   string `json:"cost_attribute,omitempty"`
	Rules           Rules  `json:"rules"`
	Open            bool   `json:"open,omitempty"`
	FixedStart      bool   `json:"fixed_start,omitempty"`
	FixedEnd        bool   `json:"fixed_end,omitempty"`
	SkipUnreachable bool   `json:"skip_unreachable,omitempty"`
	// Scale is the legs' unit as a power of ten, if it was chosen by the tour.
	Scale *exact.Scale `json:"scale,omitempty"`
	// Numbering is as in a report's walk.
	Numbering string      `json:"numbering,omitempty"`
	Stops     []StopPlace `json:"stops"`
}

func (n *network) proofFile(placed query.Request, found *outcome, safe exact.Scale) ([]byte, error) {
	header := proofHeader{
		Format: proofFormat, Version: record.VersionFor(n.rules), CostAttribute: n.costAttribute, Rules: n.rules,
		Open: placed.Open, FixedStart: placed.FixedStart, FixedEnd: placed.FixedEnd, SkipUnreachable: placed.SkipUnreachable, Numbering: n.m.numbering(),
	}
	if found.plan.Scale != safe {
		header.Scale, header.Version = &found.plan.Scale, record.Version
	}
	for _, stop := range placed.Stops {
		header.Stops = append(header.Stops, n.m.placeOf(stop))
	}
	line, err := json.Marshal(header)
	return slices.Concat(line, []byte("\n"), found.Proof), err
}

func parseProof(src formats.Source) (header proofHeader, body []byte, err error) {
	line, body, _ := bytes.Cut(src.Data, []byte("\n"))
	switch {
	case json.Unmarshal(line, &header) != nil || header.Format != proofFormat || len(header.Stops) == 0 && header.Rules.Streets == nil:
		err = fault.At(src.Name, 1, "is not a proof; give a file that Search.Proof wrote")
	case header.Version > record.Version:
		err = fault.At(src.Name, 1, "the proof cannot be read: %v", record.ErrNewer)
	case record.CheckRules(line) != nil:
		err = fault.At(src.Name, 1, "the proof cannot be read: %v", record.CheckRules(line))
	}
	return header, body, err
}

func (h proofHeader) request(n *network) (query.Request, error) {
	req := query.Request{KeepOrder: h.Rules.KeepOrder, Facing: n.facing(), Open: h.Open, FixedStart: h.FixedStart, FixedEnd: h.FixedEnd, SkipUnreachable: h.SkipUnreachable}
	for _, stored := range h.Stops {
		stop, err := stored.stop(n.Graph)
		if err != nil {
			return req, err
		}
		req.Stops = append(req.Stops, stop)
	}
	var err error
	req.Streets, err = place.Streets(n.Metric, n.rules.Streets)
	return req, err
}
