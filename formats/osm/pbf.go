package osm

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/parallel"
)

var knownFeatures = []string{"OsmSchema-V0.6", "DenseNodes", "HistoricalInformation", "LocationsOnWays"}

// block is one block of a PBF file, still compressed.
type block struct {
	span
	kind    string
	content []byte
	storage protowire.Number // blobRaw, blobZlib or blobZstd
	size    int              // once inflated

	hasNodes, hasOurs bool
}

type pbfFile struct {
	src    formats.Source
	blocks []*block // those with data
	bounds *[4]float64
}

// parsePBF reads the ways and relations. Nodes take a second pass, which keeps
// only those of roads, whatever the order of the file.
func parsePBF(ctx context.Context, src formats.Source, keeps wayFilter) (*extract, error) {
	p := &pbfFile{src: src}
	if err := p.split(); err != nil {
		return nil, err
	}
	return p.parse(ctx, 0, keeps)
}

// parse takes the first so many blocks to hold only nodes, and does not look at them in the first pass.
func (p *pbfFile) parse(ctx context.Context, nodeBlocks int, keeps wayFilter) (*extract, error) {
	file := &extract{rewrite: p.rewrite, rewriteInParts: p.rewriteInParts, bounds: p.bounds}
	err := p.each(ctx, p.blocks[nodeBlocks:], func(d *decoder) { d.readWaysAndRelations(keeps) }, func(b *block, d *decoder) {
		b.hasNodes, b.hasOurs = d.hasNodes, slices.ContainsFunc(d.relations, relation.isOurs)
		for i := range d.ways {
			w := &d.ways[i]
			file.ways.addPacked(&w.object, w.steps, w.kept)
		}
		for _, r := range d.relations {
			file.addRelation(r)
		}
	})
	file.loadNodes = func(table *nodeTable) error {
		offer := func(_ *block, d *decoder) {
			file.nodeCount += d.nodeCount
			for i := range d.nodes {
				table.offer(&d.nodes[i])
			}
		}
		err := p.each(ctx, p.blocks[:nodeBlocks], func(d *decoder) {
			if !d.holdsOnlyNodes() {
				d.fail(errors.New("it is out of order"))
			}
			d.readNodes(table)
		}, offer)
		if err != nil {
			return err
		}
		withNodes := slices.DeleteFunc(slices.Clone(p.blocks[nodeBlocks:]), func(b *block) bool { return !b.hasNodes })
		return p.each(ctx, withNodes, func(d *decoder) { d.readNodes(table) }, offer)
	}
	return file, err
}

// maxWorkers bounds the inflated blocks that are in memory at once.
const maxWorkers = 8

// each decodes blocks in parallel, and merges them one at a time in the file's order.
func (p *pbfFile) each(ctx context.Context, blocks []*block, read func(*decoder), merge func(*block, *decoder)) error {
	return parallel.InOrder(ctx, min(runtime.GOMAXPROCS(0), maxWorkers), len(blocks),
		func(d *decoder, i int) {
			d.open(blocks[i])
			read(d)
		},
		func(d *decoder, i int) error {
			if d.err != nil {
				return p.damaged(blocks[i].start, d.err)
			}
			merge(blocks[i], d)
			return nil
		})
}

// advice is an error that says what to do about itself.
type advice string

func (a advice) Error() string { return string(a) }

func (p *pbfFile) damaged(offset int, cause error) error {
	if errors.As(cause, new(advice)) {
		return fault.At(p.src.Name, 0, "the block at byte %d %v", offset, cause)
	}
	return fault.At(p.src.Name, 0, "the block at byte %d is damaged: %v; download or copy the file again", offset, cause)
}

// split finds the blocks, and checks the file's header and sizes before anything large is inflated.
func (p *pbfFile) split() error {
	if !unpack.IsPBF(p.src.Data) {
		return fault.At(p.src.Name, 0, "the file does not start as OpenStreetMap PBF does; check that it is the right file")
	}
	room := limits.PBFExpandedBytes + limits.PBFExpansion*int64(len(p.src.Data))
	for at := 0; at < len(p.src.Data); {
		b, err := readBlock(p.src.Data, at)
		if err != nil {
			return p.damaged(at, err)
		}
		room -= int64(b.size)
		if room < 0 {
			return fault.At(p.src.Name, 0, "the file expands to more than %d MiB plus %d times its size, which is the limit",
				limits.PBFExpandedBytes>>20, limits.PBFExpansion)
		}
		switch b.kind {
		case dataBlock:
			p.blocks = append(p.blocks, b)
		case headerBlock:
			err = p.readHeader(b)
		default:
			// Passing over it could hide a data block whose name was damaged.
			err = fmt.Errorf("its type is %q", b.kind)
		}
		if err != nil {
			return p.damaged(at, err)
		}
		at = b.end
	}
	return nil
}

const errCutShort = advice("is cut short; download or copy the file again")

var errTooLarge = advice(fmt.Sprintf("is larger than %d MiB, which is the limit of the format; the file may be damaged", limits.PBFBlockBytes>>20))

func readBlock(data []byte, start int) (*block, error) {
	if len(data)-start < lengthBytes {
		return nil, errCutShort
	}
	headerSize, rest := binary.BigEndian.Uint32(data[start:]), data[start+lengthBytes:]
	if headerSize > maxHeaderBytes {
		return nil, fmt.Errorf("its header claims %d bytes, above the limit of %d", headerSize, maxHeaderBytes)
	}
	if int(headerSize) > len(rest) {
		return nil, errCutShort
	}
	var w wire
	var blobSize uint64
	b := &block{}
	for f := range w.fields(rest[:headerSize]) {
		switch f.number {
		case headerType:
			b.kind = string(f.bytes)
		case headerDataSize:
			blobSize = f.value
		}
	}
	rest = rest[headerSize:]
	switch {
	case w.err != nil:
		return nil, w.err
	case blobSize > limits.PBFBlockBytes:
		return nil, errTooLarge
	case int(blobSize) > len(rest):
		return nil, errCutShort
	}
	b.span = span{start, len(data) - len(rest) + int(blobSize)}
	return b, b.readBlob(rest[:blobSize])
}

func (b *block) readBlob(blob []byte) error {
	var w wire
	for f := range w.fields(blob) {
		switch {
		case f.number == blobRaw || f.number == blobZlib || f.number == blobZstd:
			b.content, b.storage = f.bytes, f.number
		case f.number == blobRawSize && f.value > limits.PBFBlockBytes:
			return errTooLarge
		case f.number == blobRawSize:
			b.size = int(f.value)
		case blobLZMA <= f.number && f.number < blobZstd:
			return advice("is compressed with neither zlib nor zstd; rewrite the file with: osmium cat IN.osm.pbf -o OUT.osm.pbf")
		}
	}
	if b.content == nil {
		w.fail(errors.New("it has no content"))
	}
	return w.err
}

func (p *pbfFile) readHeader(b *block) error {
	var w wire
	content, err := new(inflater).inflate(b)
	w.fail(err)
	for f := range w.fields(content) {
		if f.number == headerBox {
			p.bounds = readBox(&w, f.bytes)
		}
		if f.number == requiredFeature && !slices.Contains(knownFeatures, string(f.bytes)) {
			return advice(fmt.Sprintf("requires the unknown feature %q; export the file again without it", f.bytes))
		}
	}
	return w.err
}

func readBox(w *wire, message []byte) *[4]float64 {
	degrees := map[protowire.Number]float64{}
	for f := range w.fields(message) {
		degrees[f.number] = float64(protowire.DecodeZigZag(f.value)) / 1e9
	}
	return &[4]float64{degrees[boxLeft], degrees[boxBottom], degrees[boxRight], degrees[boxTop]}
}
