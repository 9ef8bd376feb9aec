package graphtsp

import (
	"errors"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/stored/relocate"
)

// numbering tells apart the ways in which the edges of an OpenStreetMap file may be numbered. It is empty for other maps.
func (m *Map) numbering() string {
	if m.doc.Stretch == nil {
		return ""
	}
	sum, _ := m.numberings.Get(m.doc, func() (string, error) { return relocate.Numbering(m.doc), nil })
	return sum
}

// stretchOf is empty unless the map is from OpenStreetMap.
func (m *Map) stretchOf(e graph.Edge) string {
	if m.doc.Stretch == nil {
		return ""
	}
	return m.doc.Stretch(e).String()
}

// renumbering returns what finds stored stretches, or nil if the stored edge numbers can be taken as they are.
func (m *Map) renumbering(stored string) *relocate.Index {
	if stored == "" || m.doc.Stretch == nil || stored == m.numbering() {
		return nil
	}
	return relocate.NewIndex(m.doc)
}

// lostStretch says why an annotated edge is not on the map.
func (m *Map) lostStretch() error {
	if m.doc.Annotations.Lost == nil {
		return nil
	}
	_, err := relocate.NewIndex(m.doc).Edges(m.doc.Annotations.Lost)
	return err
}

func (s *StopPlace) renumber(index *relocate.Index) (err error) {
	if s.Edge != nil {
		*s.Edge, err = index.Edge(s.Stretch)
	}
	return err
}

func (r *Report) renumber(m *Map) (err error) {
	index := m.renumbering(r.Walk.Numbering)
	if index == nil {
		return nil
	}
	r.Walk.Edges, err = index.Edges(r.Walk.Stretches)
	for i := 0; i < len(r.Stops) && err == nil; i++ {
		err = r.Stops[i].renumber(index)
	}
	return err
}

func (h *proofHeader) renumber(m *Map) (err error) {
	index := m.renumbering(h.Numbering)
	for i := 0; i < len(h.Stops) && err == nil; i++ {
		switch {
		case index != nil:
			err = h.Stops[i].renumber(index)
		case h.Numbering == "" && h.Stops[i].Edge != nil && m.doc.Stretch != nil && m.format.ReadEarlier != nil:
			err = errors.New("its edges are numbered as in release 1")
		}
	}
	return err
}
