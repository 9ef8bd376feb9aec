package graphtsp

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/graphtsp/graphtsp/internal/render/picture"
)

func isPicture(extension string) bool {
	return strings.EqualFold(extension, ".svg") || strings.EqualFold(extension, ".html")
}

func (s *Solution) picture(opts TourOptions) (*File, error) {
	r, g := &s.Report, s.m.doc.Graph
	_, fileName := filepath.Split(s.m.source.Name)
	caption := picture.Caption{
		Title: cmp.Or(opts.Title, r.Group, fileName), Skipped: r.Skipped,
		Cost: r.Cost, LowerBound: r.LowerBound, CostName: r.CostAttribute, Optimal: r.Status == Optimal,
	}
	if strings.EqualFold(opts.Extension, ".svg") {
		return &File{Data: picture.SVG(g, s.Tour, caption)}, nil
	}
	data, err := picture.HTML(g, s.Tour, caption)
	if err != nil {
		return nil, err
	}
	return &File{Data: data}, nil
}
