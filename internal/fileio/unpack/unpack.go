// Package unpack reads a whole input into memory, and undoes gzip or bzip2.
package unpack

import (
	"bytes"
	"compress/bzip2"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// stride is how much is read between two looks at the context.
const stride = 1 << 20

var (
	errTooLarge = errors.New("too large")
	errTooDense = errors.New("expands too far")
)

// PlainName returns a file's name without the extension of its compression.
func PlainName(path string) string {
	if extension := filepath.Ext(path); strings.EqualFold(extension, ".gz") || strings.EqualFold(extension, ".bz2") {
		return strings.TrimSuffix(path, extension)
	}
	return path
}

// allowance is the most bytes that an input may hold. A PBF file is read block by block, and may have more.
type allowance struct{ usual, pbf int }

var forMaps = allowance{limits.DecompressedBytes, limits.PBFFileBytes}

// File reads the file at path.
func File(ctx context.Context, path string) ([]byte, error) { return forMaps.file(ctx, path) }

// FileAtMost is File with a lower limit, in bytes.
func FileAtMost(ctx context.Context, path string, limit int) ([]byte, error) {
	return allowance{limit, limit}.file(ctx, path)
}

// Read reads r, which messages call name. It returns ctx's error if that ends first.
func Read(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	return forMaps.read(ctx, name, r)
}

// ReadAtMost is Read with a lower limit, in bytes.
func ReadAtMost(ctx context.Context, name string, r io.Reader, limit int) ([]byte, error) {
	return allowance{limit, limit}.read(ctx, name, r)
}

// file does not wait past ctx's end for a pipe or a terminal, on which opening and reading may block for good.
func (a allowance) file(ctx context.Context, path string) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = a.open(ctx, path)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (a allowance) open(ctx context.Context, path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fault.At(path, 0, "cannot be read: %s", fault.Reason(err))
	}
	defer func() { _ = f.Close() }()
	return a.read(ctx, path, f)
}

func (a allowance) read(ctx context.Context, name string, r io.Reader) ([]byte, error) {
	size, limit := sizeOf(r), a.usual
	data, err := readAll(ctx, io.LimitReader(r, pbfHeadBytes), 0, pbfHeadBytes)
	if IsPBF(data) {
		limit = a.pbf
	}
	if len(data) == pbfHeadBytes {
		data, err = readPacked(ctx, io.MultiReader(bytes.NewReader(data), r), size, limit)
	} else if len(data) > limit {
		err = errTooLarge
	}
	problem := "cannot be read"
	if err == nil && isGzip(data) {
		problem = "the gzip data is cut short or damaged, so fetch the file again"
		data, err = gunzip(ctx, data, limit)
	} else if err == nil && isBzip2(data) {
		problem = "the bzip2 data is cut short or damaged, so fetch the file again"
		data, err = expand(ctx, data, 0, limit, func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil })
	}
	switch {
	case err == nil:
		return data, nil
	case errors.Is(err, errTooLarge):
		return nil, fault.At(name, 0, "holds more than the limit of %d MiB once decompressed; cut out the part that you need", limit>>20)
	case errors.Is(err, errTooDense):
		return nil, fault.At(name, 0, "expands to more than %d MiB plus %d times its size, which is the limit; if it is a real map, decompress it first", limits.ExpandedBytes>>20, limits.Expansion)
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fault.At(name, 0, "%s: %s", problem, fault.Reason(err))
}

const pbfHeadBytes = 64

// IsPBF reports whether data starts as an OpenStreetMap PBF file does: with a small length, and the type of its first block.
func IsPBF(data []byte) bool {
	return bytes.HasPrefix(data, []byte{0, 0}) && bytes.Contains(data[:min(len(data), pbfHeadBytes)], []byte("\n\tOSMHeader"))
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// isBzip2 also looks at the first block's mark, since a text may start with "BZh".
func isBzip2(data []byte) bool {
	return len(data) >= 10 && string(data[:3]) == "BZh" &&
		(string(data[4:10]) == "1AY&SY" || string(data[4:10]) == "\x17rE8P\x90")
}

func gunzip(ctx context.Context, packed []byte, limit int) ([]byte, error) {
	// The trailer states the size, but is believed only as far as real files shrink.
	const bestUsualRatio, trailer = 40, 4
	if len(packed) < trailer {
		return nil, io.ErrUnexpectedEOF
	}
	stated := int64(binary.LittleEndian.Uint32(packed[len(packed)-trailer:]))
	return expand(ctx, packed, min(stated, bestUsualRatio*int64(len(packed))), limit, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) })
}

// expand decompresses in one pass up to an eighth of the limit. Past that it
// measures first, so that a small file cannot fill memory on its way to being refused.
func expand(ctx context.Context, packed []byte, guess int64, limit int, open func(io.Reader) (io.Reader, error)) ([]byte, error) {
	r, err := open(bytes.NewBuffer(packed))
	if err != nil {
		return nil, err
	}
	modest := limit / 8
	allowed := min(int64(limit), limits.ExpandedBytes+limits.Expansion*int64(len(packed)))
	counted := &io.LimitedReader{R: r, N: allowed + 1}
	data, err := readAll(ctx, counted, min(guess, int64(modest)), modest)
	if !errors.Is(err, errTooLarge) {
		return data, err
	}
	if _, err = copyAtMost(ctx, io.Discard, counted, limit); err != nil {
		return nil, err
	}
	if counted.N == 0 && allowed < int64(limit) {
		return nil, errTooDense
	} else if counted.N == 0 {
		return nil, errTooLarge
	}
	if r, err = open(bytes.NewBuffer(packed)); err != nil {
		return nil, err
	}
	return readAll(ctx, r, allowed+1-counted.N, limit)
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
	const smallestPiece, largestPiece = 4 << 10, 16 << 20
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
