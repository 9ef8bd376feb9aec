package graphtsp

import (
	"cmp"
	"path/filepath"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/roadbook"
	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/export/units"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/memo"
)

// TourOptions say how a tour is written on its own.
type TourOptions struct {
	// Extension names the kind of file, such as .html, .txt, .csv, .gpx or .geojson; docs/tour-files.md has them all.
	Extension string
	// Title is the tour's name, in the kinds that have one.
	Title string
	// Route adds a route of the stops alone to GPX, for devices that read no tracks.
	Route bool
	// Units are those of the distances that people read. Figures for programs stay as they are.
	Units Units
}

// Units is a system of units of length. The zero value is Metric.
type Units = units.System

// The systems of units.
const (
	Metric   = units.Metric
	Imperial = units.Imperial
)

// CanWriteTour returns the error that [Solution.TourFile] would give for any tour of this map.
func (m *Map) CanWriteTour(extension string) error {
	format, ok := tourfile.ForExtension(extension)
	if !ok {
		return fault.New(ErrUsage, "TourOptions.Extension takes a file that ends in %s, not %q", tourfile.Extensions(), extension)
	}
	return format.Check(m.doc.Graph)
}

// TourFile returns the tour alone, as a track, a table, directions or a picture.
func (s *Solution) TourFile(opts TourOptions) (*File, error) {
	if err := cmp.Or(s.m.CanWriteTour(opts.Extension), opts.Units.Validate()); err != nil {
		return nil, err
	}
	format, _ := tourfile.ForExtension(opts.Extension)
	written, err := format.Write(s.roadbook(opts), tourfile.Options{Name: cmp.Or(opts.Title, s.Report.Group), Route: opts.Route, Listed: s.listed})
	if err != nil {
		return nil, err
	}
	return &File{Data: written.Data, Warnings: written.Warnings}, nil
}

func (s *Solution) roadbook(opts TourOptions) *roadbook.Book {
	r, g := &s.Report, s.Graph()
	_, fileName := filepath.Split(s.m.source.Name)
	guide, _ := s.m.guides.Get(g, func() (*directions.Guide, error) { return directions.NewGuide(g), nil })
	var unreached []graph.Stop
	for i := 0; s.plan != nil && i < len(s.plan.Skipped); i++ {
		unreached = append(unreached, s.plan.Skipped[i].Stop)
	}
	return roadbook.New(itinerary.New(g, s.Tour), guide, s.m.topology(), roadbook.Caption{
		Title: cmp.Or(opts.Title, r.Group, fileName), Units: opts.Units, Skipped: r.Skipped, Unreached: unreached,
		Cost: r.Cost, LowerBound: r.LowerBound, CostName: r.CostAttribute, Optimal: r.Status == Optimal,
	})
}

// guideCache keeps the junctions of a map for the directions of all its tours.
type guideCache = memo.Cache[*graph.Graph, *directions.Guide]
