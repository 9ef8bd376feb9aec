package server

import (
	"cmp"
	"embed"
	"io/fs"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/syntax/pattern"
)

//go:embed page leaflet
var embedded embed.FS

func servePage(mux *http.ServeMux) {
	files, _ := fs.Sub(embedded, "page") // The name is valid.
	mux.Handle("GET /{$}", http.FileServerFS(files))
	mux.Handle("GET /page/", http.FileServerFS(embedded))
	mux.Handle("GET /leaflet/", http.FileServerFS(embedded))
	mux.HandleFunc("GET /names.js", func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "names.js", time.Time{}, strings.NewReader(page.NamesScript))
	})
}

var plainHost = pattern.Lazy(`^[\w.:\[\]-]+$`)

// contentPolicy lets the page load nothing from elsewhere but the user's tiles.
func contentPolicy(tiles string) (string, error) {
	const own = "default-src 'self'; img-src data:"
	if tiles == "" {
		return own, nil
	}
	u, err := url.Parse(strings.Replace(tiles, "//{s}.", "//", 1))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || !plainHost().MatchString(u.Host) || !strings.Contains(tiles, "{z}") {
		return "", &graphtsp.Error{Kind: graphtsp.ErrUsage, Cause: "the address of the tiles must look like https://example.org/{z}/{x}/{y}.png"}
	}
	if strings.Contains(tiles, "//{s}.") {
		u.Host = "*." + u.Host
	}
	return own + " " + u.Scheme + "://" + u.Host, nil
}

// site is what the page needs to know of the map and the server.
type site struct {
	Extent      [4]float64 `json:"extent"`
	Nodes       int        `json:"nodes"`
	Credit      string     `json:"credit"`
	Tiles       string     `json:"tiles"`
	TilesCredit string     `json:"tiles_credit"`
	MaxStops    int        `json:"max_stops"`
	MaxBody     int64      `json:"max_body"`

	Geographic bool `json:"geographic"`
	OnEarth    bool `json:"on_earth"`
	// Positions, Roads and Speed say which controls make sense: Roads have OpenStreetMap's rules, and a map without times needs a Speed.
	Positions bool `json:"positions"`
	Roads     bool `json:"roads"`
	Speed     bool `json:"speed"`

	Costs []siteCost `json:"costs"`
	Files []siteFile `json:"files"`
	// Settings are the server's own, by the names of the page's controls.
	Settings map[string]any `json:"settings"`
}

type siteCost struct {
	Name  string `json:"name"`
	Label string `json:"label"`
}

type siteFile struct {
	Extension string `json:"extension"`
	Purpose   string `json:"purpose"`
}

// describe answers the page's GET /map.
func (s *server) describe() site {
	g, usual, osm := s.graph, s.usual, s.m.Options().OSM
	d := site{
		Extent: sidesOf(s.atlas().Extent), Nodes: g.NumNodes(), Credit: page.Credit(g), MaxStops: s.MaxStops, MaxBody: s.MaxBody,
		Geographic: g.Space == graph.Geographic, OnEarth: crs.OnEarth(g), Positions: s.placed, Roads: usual.Rules.Profile != "",
		Files: s.files, Costs: []siteCost{{usual.CostAttribute, costLabel(usual.CostAttribute)}},
		Settings: map[string]any{
			"cost": usual.CostAttribute, "units": cmp.Or(s.Units, graphtsp.Metric), "max_snap": s.MaxSnap, "u_turns": s.Travel.UTurns,
			"curb": s.Travel.Curb, "profile": usual.Rules.Profile, "allow_private": osm.AllowPrivate, "ferries": osm.Ferries,
		},
	}
	for name, size := range map[string]float64{"height": osm.Vehicle.Height, "width": osm.Vehicle.Width, "length": osm.Vehicle.Length, "weight": osm.Vehicle.Weight} {
		if size > 0 {
			d.Settings[name] = size
		}
	}
	if d.Geographic {
		d.Tiles, d.TilesCredit = s.Tiles, s.TilesCredit
	}
	complete := func(name string) bool { return g.EdgeAttrs.Column(name).Count() == g.NumEdges() }
	d.Speed = !slices.ContainsFunc(itinerary.TimeNames, complete)
	for _, names := range [][]string{itinerary.LengthNames, itinerary.TimeNames} {
		if i := slices.IndexFunc(names, complete); i >= 0 && !slices.Contains(names, usual.CostAttribute) {
			d.Costs = append(d.Costs, siteCost{names[i], costLabel(names[i])})
		}
	}
	return d
}

// filesOf lists the kinds of tour file that a graph allows.
func filesOf(g *graph.Graph) (files []siteFile) {
	for _, f := range tourfile.Formats() {
		if f.Check(g) == nil {
			files = append(files, siteFile{f.Extensions[0], f.Purpose})
		}
	}
	return files
}

func costLabel(attribute string) string {
	switch {
	case slices.Contains(itinerary.LengthNames, attribute):
		return "shortest"
	case slices.Contains(itinerary.TimeNames, attribute):
		return "fastest"
	}
	return "least in " + cmp.Or(attribute, "steps")
}
