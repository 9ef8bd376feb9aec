// Package unpack reads a whole input into memory, and undoes gzip or bzip2.
package unpack

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

var errTooLarge = errors.New("too large")

// File reads the file at path.
func File(ctx context.Context, path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fault.At(path, 0, "cannot be read: %s", fault.Reason(err))
	}
	defer func() { _ = f.Close() }()
	return Read(ctx, path, f)
}

// Read reads r, which messages call name. It returns ctx's error if that ends first.
func Read(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	return read(ctx, name, r, limits.DecompressedBytes)
}

func read(ctx context.Context, name string, r io.Reader, limit int) ([]byte, error) {
	data, err := readAll(ctx, r, sizeOf(r), limit)
	problem := "cannot be read"
	if err == nil && isGzip(data) {
		problem = "the gzip data is cut short or damaged, so fetch the file again"
		data, err = gunzip(ctx, data, limit)
	} else if err == nil && isBzip2(data) {
		problem = "the bzip2 data is cut short or damaged, so fetch the file again"
		data, err = readAll(ctx, bzip2.NewReader(bytes.NewReader(data)), 0, limit)
	}
	switch {
	case err == nil:
		return data, nil
	case errors.Is(err, errTooLarge):
		return nil, fault.At(name, 0, "holds more than the limit of %d MiB once decompressed; cut out the part that you need", limit>>20)
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fault.At(name, 0, "%s: %s", problem, fault.Reason(err))
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// isBzip2 also looks at the first block's mark, since a text may start with "BZh".
func isBzip2(data []byte) bool {
	return len(data) >= 10 && string(data[:3]) == "BZh" &&
		(string(data[4:10]) == "1AY&SY" || string(data[4:10]) == "\x17rE8P\x90")
}

func gunzip(ctx context.Context, packed []byte, limit int) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	// The trailer states the size, but is believed only as far as real files shrink.
	const bestUsualRatio = 40
	stated := int64(binary.LittleEndian.Uint32(packed[len(packed)-4:]))
	return readAll(ctx, r, min(stated, bestUsualRatio*int64(len(packed)), int64(limit/2)), limit)
}

func sizeOf(r io.Reader) int64 {
	if f, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// readAll reads in pieces and joins them last, so that refusing an input takes
// no more memory than the limit. With the right size there is one piece and no copy.
func readAll(ctx context.Context, r io.Reader, size int64, limit int) ([]byte, error) {
	if size > int64(limit) {
		return nil, errTooLarge
	}
	const smallestPiece, largestPiece, stride = 4 << 10, 16 << 20, 1 << 20
	var pieces [][]byte
	piece, total := make([]byte, 0, max(int(size)+1, smallestPiece)), 0
	for ctx.Err() == nil {
		if len(piece) == cap(piece) {
			pieces, piece = append(pieces, piece), make([]byte, 0, min(total, largestPiece))
		}
		n, err := r.Read(piece[len(piece):min(len(piece)+stride, cap(piece))])
		piece, total = piece[:len(piece)+n], total+n
		switch {
		case total > limit:
			return nil, errTooLarge
		case err == io.EOF && pieces == nil:
			return piece, nil
		case err == io.EOF:
			return bytes.Join(append(pieces, piece), nil), nil
		case err != nil:
			return nil, err
		}
	}
	return nil, ctx.Err()
}
