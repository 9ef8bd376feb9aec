package osm

import (
	"context"
	"errors"
	"sort"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// readPBF first takes a file to be sorted, as nearly all are. If that fails it
// reads the file again without, and so learns whether anything is wrong with it.
func readPBF(ctx context.Context, src formats.Source, opts formats.ReadOptions) (*formats.Document, error) {
	doc, err := reader(parseSortedPBF, false)(ctx, src, opts)
	if errors.Is(err, fault.ErrInput) {
		return reader(parsePBF, false)(ctx, src, opts)
	}
	return doc, err
}

// parseSortedPBF finds the first block of ways by bisection, and leaves those before it to the
// pass for nodes. They are then inflated only once. That pass fails if they hold anything else.
func parseSortedPBF(ctx context.Context, src formats.Source, keeps wayFilter) (*extract, error) {
	p := &pbfFile{src: src}
	if err := p.split(); err != nil {
		return nil, err
	}
	const fewBlocks = 16 // for which the bisection takes about as long as it saves
	if len(p.blocks) <= fewBlocks {
		return p.parse(ctx, 0, keeps)
	}
	var d decoder
	return p.parse(ctx, sort.Search(len(p.blocks), func(i int) bool {
		d.open(p.blocks[i])
		return !d.holdsOnlyNodes()
	}), keeps)
}

func (d *decoder) holdsOnlyNodes() bool {
	for _, group := range d.groups {
		for f := range d.fields(group) {
			if f.number == groupWay || f.number == groupRelation {
				return false
			}
		}
	}
	return true
}
