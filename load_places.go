package graphtsp

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
)

// Places lists the addresses and named destinations of an OpenStreetMap file, which it reads again for them. Other maps have none.
func (m *Map) Places(ctx context.Context) ([]formats.Place, error) {
	if m.doc.Places == nil {
		return nil, nil
	}
	places, err := m.doc.Places(ctx)
	return places, stopped(err)
}
