package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp/formats"
)

// Rules are the options, besides the cost attribute, that decide which walks are legal and what they cost.
// The same value builds the metric, is stored with the tour, and is read by a check of it.
type Rules struct {
	UnitCost               bool        `json:"unit_cost,omitempty"`
	Undirected             bool        `json:"undirected,omitempty"`
	UTurns                 string      `json:"u_turns,omitempty"`
	Profile                string      `json:"profile,omitempty"`
	IgnoreTurnRestrictions bool        `json:"ignore_turn_restrictions,omitempty"`
	AllowPrivate           bool        `json:"allow_private,omitempty"`
	BBox                   *[4]float64 `json:"bbox,omitempty"`
	DirectionField         string      `json:"direction_field,omitempty"`
	Forward                string      `json:"value_forward,omitempty"`
	Backward               string      `json:"value_backward,omitempty"`
	Both                   string      `json:"value_both,omitempty"`
	DefaultDirection       string      `json:"default_direction,omitempty"`
	CloseGaps              float64     `json:"close_gaps,omitempty"`

	Layer string `json:"layer,omitempty"`
	// LayerTags says that the rules for OpenStreetMap were applied to a road layer, which release 1 never did.
	LayerTags bool             `json:"layer_tags,omitempty"`
	Ferries   bool             `json:"ferries,omitempty"`
	Avoid     *Avoid           `json:"avoid,omitempty"`
	Curb      string           `json:"curb,omitempty"`
	KeepOrder bool             `json:"keep_order,omitempty"`
	Vehicle   *formats.Vehicle `json:"vehicle,omitempty"`
	Streets   *Streets         `json:"streets,omitempty"`
	// AddedStart and AddedEnd mean that the first or the last stop only marks where a walk along those streets begins or ends.
	AddedStart bool `json:"added_start,omitempty"`
	AddedEnd   bool `json:"added_end,omitempty"`
	// ConditionsAt is the departure for which conditional tags were read.
	ConditionsAt *time.Time `json:"conditions_at,omitempty"`

	// Depart is a time such as 08:00 or 2026-03-02 08:00. Service is in seconds, and Speed in km/h.
	Depart        string  `json:"depart,omitempty"`
	Service       float64 `json:"service,omitempty"`
	TimeAttribute string  `json:"time_attribute,omitempty"`
	Speed         float64 `json:"speed,omitempty"`
	AllowLate     bool    `json:"allow_late,omitempty"`
}

// Avoid names roads that count as if the map did not have them. Its points are in the map's coordinates.
type Avoid struct {
	// Where has conditions on an edge's attributes: ATTR=VALUE, or ATTR for any true value.
	Where []string `json:"where,omitempty"`
	// Areas close the edges that run through them. Each has its outer ring, and then its holes.
	Areas [][][][2]float64 `json:"areas,omitempty"`
	// Lines close the edges that they cross or follow.
	Lines [][][2]float64 `json:"lines,omitempty"`
}

// Version is the newest of the stored forms.
const Version = 2

// VersionFor returns the oldest version that can store the rules: 1, unless release 1 would overlook some.
func VersionFor(r Rules) int {
	first := Rules{
		UnitCost: r.UnitCost, Undirected: r.Undirected, UTurns: r.UTurns, Profile: r.Profile,
		IgnoreTurnRestrictions: r.IgnoreTurnRestrictions, AllowPrivate: r.AllowPrivate, BBox: r.BBox,
		DirectionField: r.DirectionField, Forward: r.Forward, Backward: r.Backward, Both: r.Both,
		DefaultDirection: r.DefaultDirection, CloseGaps: r.CloseGaps,
	}
	if r == first && r.Profile != "truck" {
		return 1
	}
	return Version
}

// UnknownRuleError means that a tour was found by a rule which this graphtsp cannot hold it to.
type UnknownRuleError struct{ Name string }

func (e *UnknownRuleError) Error() string {
	return fmt.Sprintf("it has the rule %.60s, which this graphtsp does not know and cannot check; update graphtsp, or mend the rule's name", e.Name)
}

// ParseRules reads stored rules. One that it does not know is an *UnknownRuleError.
func ParseRules(text []byte) (r Rules, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&r)
	if err == nil {
		return r, nil
	}
	if name, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		return r, &UnknownRuleError{name}
	}
	return r, fmt.Errorf("%s has the unreadable value %.60q", rulesAttr, text)
}

// CheckRules fails for a JSON object, such as a report, whose rules ParseRules does not take.
func CheckRules(object []byte) error {
	var stored struct{ Rules json.RawMessage }
	if err := json.Unmarshal(object, &stored); err != nil || stored.Rules == nil {
		return err
	}
	_, err := ParseRules(stored.Rules)
	return err
}
