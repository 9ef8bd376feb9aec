package server

import (
	"net/http"
	"strings"

	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

// wording is one way of spelling the library's options, which its errors and warnings name.
type wording int

const (
	inFields wording = iota // of POST /solve
	inPage                  // as its controls are labelled
)

func wordingOf(r *http.Request) wording {
	if r.URL.Query().Get("wording") == "page" {
		return inPage
	}
	return inFields
}

// spellings has each option in each wording. One that the page lacks is spelled as its field.
var spellings = map[string][2]string{
	"LoadOptions.Encoding": {"encoding", "“Encoding”"},
	"Options.Columns":      {"columns", "“Columns”"},
	"Options.Layer":        {"layer", "“Sheet or layer”"},

	"OSMOptions.Profile":                {"profile", "“Travel by”"},
	"OSMOptions.IgnoreTurnRestrictions": {"ignore_turn_restrictions"},
	"OSMOptions.AllowPrivate":           {"allow_private", "“Use private roads”"},
	"OSMOptions.Ferries":                {"ferries", "“Use ferries”"},
	"OSMOptions.Vehicle":                {"vehicle", "the vehicle's size"},
	"OSMOptions.Depart":                 {"depart", "“On the date”"},

	"Travel.Cost":   {"cost", "“Make it”"},
	"Travel.Avoid":  {"avoid", "the closures"},
	"Avoid.Where":   {"avoid_where", "the rule to avoid"},
	"Travel.Curb":   {"curb", "“Stops on my”"},
	"Travel.UTurns": {"u_turns", "“U-turns”"},

	"Stops.Nodes":   {"stops", "the stops"},
	"Stops.List":    {"stops", "the stops"},
	"Stops.All":     {`"stops": "all"`},
	"Stops.Where":   {"stops_where"},
	"Stops.Random":  {"random_stops"},
	"Stops.MaxSnap": {"max_snap", "“Metres to the road”"},

	"Streets.All":   {`"streets": "all"`},
	"Streets.Where": {"streets_where"},

	"Request.Start":     {"start", "“Start”"},
	"Request.End":       {"end", "“End”"},
	"Request.KeepOrder": {"keep_order", "“Keep the order of the list”"},
	"Context.Deadline":  {"time_limit", "the server's time limit"},

	"Clock.Depart":    {"depart", "“Leave at”"},
	"Clock.Service":   {"service", "“Minutes at each stop”"},
	"Clock.Speed":     {"speed", "“Speed in km/h”"},
	"Clock.AllowLate": {"allow_late", "“Allow late arrivals”"},

	"Nooses.All":            {`"nooses": "all"`},
	"Nooses.Length":         {"noose_length"},
	"TourOptions.Extension": {"files"},
}

var (
	// An option's name in quotes is the user's own text.
	optionOrQuote = pattern.Lazy(`"(?:[^"\\\n]|\\.)*"|\b(?:\w*Options|Travel|Avoid|Stops|Streets|Request|Search|Clock|Nooses|Context)\.[A-Z]\w+`)
	wordBreak     = pattern.Lazy(`([a-z])([A-Z])`)
)

// respell turns an option that spellings lacks into its field, as Request.SkipUnreachable into skip_unreachable.
func (w wording) respell(message string) string {
	return optionOrQuote().ReplaceAllStringFunc(message, func(name string) string {
		spelling, listed := spellings[name]
		switch {
		case name[0] == '"':
			return name
		case spelling[w] != "":
			return spelling[w]
		case listed:
			return spelling[inFields]
		}
		_, field, _ := strings.Cut(name, ".")
		return strings.ToLower(wordBreak().ReplaceAllString(field, "${1}_$2"))
	})
}

func (w wording) all(messages []string) []string {
	respelled := make([]string, len(messages))
	for i, message := range messages {
		respelled[i] = w.respell(message)
	}
	return respelled
}
