package graphtsp

import (
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/export/tourfile"
	"github.com/graphtsp/graphtsp/internal/stored/record"
)

// layers gives the tour as a GIS shows it.
func (s *Solution) layers() []formats.Layer { return tourfile.Layers(s.roadbook(TourOptions{})) }

// storedLayers does the same for a tour of which only the annotations are known.
func (t target) storedLayers(a *formats.Annotations) func() []formats.Layer {
	claim, _ := record.DecodeClaim(a)
	report := Report{Status: claim.Status, Cost: claim.Cost, LowerBound: claim.LowerBound, CostAttribute: claim.CostAttribute}
	return (&Solution{m: &Map{doc: t.doc}, Tour: a.Tour, Report: report}).layers
}
