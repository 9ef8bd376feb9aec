package osm

import (
	"context"

	"github.com/graphtsp/graphtsp/formats"
)

// stripper takes our relation out of a file, for which it needs no road.
func stripper(parse parser) func(context.Context, formats.Source) ([]byte, error) {
	return func(ctx context.Context, src formats.Source) ([]byte, error) {
		file, err := parse(ctx, src, func(object) bool { return false })
		if err != nil {
			return nil, err
		}
		if len(file.ways.headers) == 0 {
			return nil, errNoWays(src)
		}
		return file.rewrite(nil)
	}
}
