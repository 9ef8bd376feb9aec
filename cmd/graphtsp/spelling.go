package main

import "github.com/graphtsp/graphtsp/internal/syntax/pattern"

// flagFor spells the library's options, which its errors and warnings name, as the command's flags.
var flagFor = map[string]string{
	"LoadOptions.Format":   "--from",
	"LoadOptions.Graph":    "--graph",
	"LoadOptions.Encoding": "--encoding",

	"OSMOptions.Profile":                "--profile",
	"OSMOptions.IgnoreTurnRestrictions": "--turn-restrictions",
	"OSMOptions.AllowPrivate":           "--allow-private",
	"OSMOptions.Ferries":                "--ferries",
	"OSMOptions.BBox":                   "--bbox",
	"OSMOptions.Vehicle":                "--vehicle",
	"OSMOptions.Depart":                 "--depart",

	"LayerOptions.Name":             "--layer",
	"LayerOptions.DirectionField":   "--direction-field",
	"LayerOptions.Forward":          "--value-forward",
	"LayerOptions.Backward":         "--value-backward",
	"LayerOptions.Both":             "--value-both",
	"LayerOptions.DefaultDirection": "--default-direction",
	"LayerOptions.CloseGaps":        "--close-gaps",

	"Travel.Cost":       "--cost",
	"Travel.UnitCost":   "--unit-cost",
	"Travel.Undirected": "--undirected",
	"Travel.Avoid":      "--avoid",
	"Avoid.Where":       "--avoid-where",
	"Travel.Curb":       "--curb",
	"Travel.UTurns":     "--u-turns",

	"Stops.Nodes":   "--stops",
	"Stops.All":     "--stops all",
	"Stops.List":    "--stops-file",
	"Stops.Where":   "--stops-where",
	"Stops.Random":  "--random-stops",
	"Stops.MaxSnap": "--max-snap",

	"graphtsp.FromPoints": "--straight-lines",
	"Options.Columns":     "--stops-columns",
	"Options.Layer":       "--stops-layer",

	"Streets.Where": "--streets-where",

	"Request.Start":           "--start",
	"Request.SkipUnreachable": "--skip-unreachable",
	"Request.KeepOrder":       "--keep-order",
	"Request.GroupBy":         "--group-by",

	"Clock.Depart":        "--depart",
	"Clock.Service":       "--service",
	"Clock.TimeAttribute": "--time-attribute",
	"Clock.Speed":         "--speed",
	"Clock.AllowLate":     "--allow-late",

	"Search.Engine":    "--engine",
	"Search.Gap":       "--gap",
	"Search.Threads":   "--threads",
	"Search.MaxMemory": "--max-memory",
	"Search.Proof":     "--proof",
	"Context.Deadline": "--time-limit",

	"Nooses.All":       "--nooses all",
	"Nooses.Enumerate": "--enumerate",
	"Nooses.Length":    "--noose-length",
	"Nooses.Guesses":   "--guesses",

	"EmbedOptions.Rotation":  "--rotation",
	"EmbedOptions.Check":     "--check",
	"EmbedOptions.Crossings": "--crossings",
	"Map.Embed":              "graphtsp embed",

	"VerifyOptions.Report": "--tour-report",

	"WriteOptions.Format":   "--to",
	"WriteOptions.Cost":     "--cost",
	"TourOptions.Extension": "--tour",
	"TourOptions.Units":     "--units",
	"Matrix.CSV":            "--to csv",
}

// An option's name in quotes is the user's own text.
var optionOrQuote = pattern.Lazy(`"(?:[^"\\\n]|\\.)*"|\b(?:[A-Z]\w+|graphtsp)\.[A-Z]\w+`)

// withFlags respells the options in one of the library's messages.
func withFlags(message string) string {
	return optionOrQuote().ReplaceAllStringFunc(message, func(name string) string {
		if flag, ok := flagFor[name]; ok {
			return flag
		}
		return name
	})
}

func allWithFlags(messages []string) []string {
	respelled := make([]string, len(messages))
	for i, message := range messages {
		respelled[i] = withFlags(message)
	}
	return respelled
}
