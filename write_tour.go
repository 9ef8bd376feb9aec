package graphtsp

import (
	"cmp"
	"strings"

	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// TourOptions say how a tour is written on its own.
type TourOptions struct {
	// Extension names the kind of file: .geojson, .gpx, .csv, .gv, .svg, .html or .tour.
	Extension string
	// Title is the tour's name, in the kinds that have one.
	Title string
	// Route adds a route of the stops alone to GPX, for devices that read no tracks.
	Route bool
}

// CanWriteTour returns the error that [Solution.TourFile] would give for any tour of this map.
func (m *Map) CanWriteTour(extension string) error {
	if isPicture(extension) {
		return nil
	}
	format, ok := tourfile.ForExtension(strings.ToLower(extension))
	if !ok {
		return fault.New(ErrUsage, "TourOptions.Extension takes a file that ends in .geojson, .gpx, .csv, .gv, .svg, .html or .tour, not %q", extension)
	}
	return format.Check(m.doc.Graph)
}

// TourFile returns the tour alone, as a track, an itinerary or a picture.
func (s *Solution) TourFile(opts TourOptions) (*File, error) {
	if err := s.m.CanWriteTour(opts.Extension); err != nil {
		return nil, err
	}
	if isPicture(opts.Extension) {
		return s.picture(opts)
	}
	format, _ := tourfile.ForExtension(strings.ToLower(opts.Extension))
	written, err := format.Write(s.m.doc.Graph, s.Tour, tourfile.Options{Name: cmp.Or(opts.Title, s.Report.Group), Route: opts.Route, Listed: s.listed})
	if err != nil {
		return nil, err
	}
	return &File{Data: written.Data, Warnings: written.Warnings}, nil
}
