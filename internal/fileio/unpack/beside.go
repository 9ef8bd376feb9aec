package unpack

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
)

// Beside finds the files whose names differ from path only in their extension and compression.
func Beside(ctx context.Context, path string) func(extension string) (*formats.Source, error) {
	stem := PlainName(path)
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	return func(extension string) (*formats.Source, error) {
		for _, compression := range []string{"", ".gz", ".bz2"} {
			name := stem + extension + compression
			if _, err := os.Stat(name); err == nil {
				data, err := File(ctx, name)
				return &formats.Source{Name: name, Data: data}, err
			}
		}
		return nil, nil
	}
}
