package osm

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/graphtsp/graphtsp/internal/limits"
)

var errLongerThanSaid = errors.New("it is longer than it says")

// inflater reuses its buffer, so a result lasts until the next call.
type inflater struct {
	buffer []byte
	zlib   io.ReadCloser
	zstd   *zstd.Decoder
}

func (z *inflater) inflate(b *block) ([]byte, error) {
	if b.storage == blobRaw {
		return b.content, nil
	}
	z.buffer = slices.Grow(z.buffer[:0], b.size)[:b.size]
	fill := z.fillFromZlib
	if b.storage == blobZstd {
		fill = z.fillFromZstd
	}
	if err := fill(b.content); err != nil {
		return nil, err
	}
	return z.buffer, nil
}

// fillFromZlib reads from a Buffer, which the library decodes in place.
func (z *inflater) fillFromZlib(packed []byte) (err error) {
	if z.zlib == nil {
		z.zlib, err = zlib.NewReader(bytes.NewBuffer(packed))
	} else {
		err = z.zlib.(zlib.Resetter).Reset(bytes.NewBuffer(packed), nil)
	}
	if err != nil {
		return err
	}
	if _, err := io.ReadFull(z.zlib, z.buffer); err != nil {
		return err
	}
	// Only reading on to the end checks the checksum.
	switch extra, err := io.CopyN(io.Discard, z.zlib, 1); {
	case extra > 0:
		return errLongerThanSaid
	case err != io.EOF:
		return err
	}
	return nil
}

func (z *inflater) fillFromZstd(packed []byte) (err error) {
	if z.zstd == nil {
		// Used in this way a decoder starts no goroutine, and needs no closing.
		z.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(limits.PBFBlockBytes))
		if err != nil {
			return err
		}
	}
	content, err := z.zstd.DecodeAll(packed, z.buffer[:0:len(z.buffer)])
	switch {
	case errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errLongerThanSaid
	case err == nil && len(content) != len(z.buffer):
		return io.ErrUnexpectedEOF
	}
	z.buffer = content
	return err
}
