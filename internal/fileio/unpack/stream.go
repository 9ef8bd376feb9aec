package unpack

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// readPacked reads r as it is, where size is 0 for a stream. A stream cannot be measured first, so a long one waits
// in a temporary file: it then takes its own size in memory, and little if it is refused.
func readPacked(ctx context.Context, r io.Reader, size int64, limit int) ([]byte, error) {
	if size > 0 {
		return readAll(ctx, r, size, limit)
	}
	modest := limit / 16
	head, err := readAll(ctx, io.LimitReader(r, int64(modest)), 0, limit)
	if err != nil || len(head) < modest {
		return head, err
	}
	r = io.MultiReader(bytes.NewReader(head), r)
	spool, err := os.CreateTemp("", "graphtsp-")
	if err != nil {
		return readAll(ctx, r, 0, limit)
	}
	// Where an open file can lose its name, not even a killed process leaves it behind.
	if os.Remove(spool.Name()) != nil {
		defer func() { _ = os.Remove(spool.Name()) }()
	}
	defer func() { _ = spool.Close() }()
	size, err = copyAtMost(ctx, spoolWriter{spool}, r, limit)
	if err != nil {
		return nil, err
	}
	return readAll(ctx, io.NewSectionReader(spool, 0, size), size, limit)
}

// spoolWriter tells a failure of the temporary file from one of the input.
type spoolWriter struct{ file *os.File }

func (w spoolWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	if err != nil {
		err = fmt.Errorf("a long stream is kept in %s: %s; name a file in place of the stream", os.TempDir(), fault.Reason(err))
	}
	return n, err
}

// copyAtMost copies all of r, unless that is more than limit bytes.
func copyAtMost(ctx context.Context, w io.Writer, r io.Reader, limit int) (int64, error) {
	for total := int64(0); ; {
		n, err := io.CopyN(w, r, stride)
		total += n
		if total > int64(limit) {
			return 0, errTooLarge
		}
		if err == io.EOF {
			return total, nil
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
	}
}
