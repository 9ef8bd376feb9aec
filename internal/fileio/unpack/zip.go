package unpack

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

// IsZip reports whether data starts as a zip archive does.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Zip is an archive in memory, such as a workbook. Nothing of it is written to disk.
type Zip struct {
	name  string
	files []*zip.File
	// limit is what may be read of it in all, and left the rest of that.
	limit, left uint64
}

// OpenZip opens an archive from which at most limit bytes may be unpacked,
// and no more than a small file may expand to. Messages call it name.
func OpenZip(name string, data []byte, limit int) (*Zip, error) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fault.At(name, 0, "the archive is cut short or damaged (%v); save or fetch it again", err)
	}
	allowed := uint64(min(limit, limits.ExpandedBytes+limits.Expansion*len(data)))
	z := &Zip{name: name, limit: allowed, left: allowed}
	for _, f := range r.File {
		// macOS adds a shadow for each file.
		if !strings.HasSuffix(f.Name, "/") && !strings.HasPrefix(path.Base(f.Name), "._") {
			z.files = append(z.files, f)
		}
	}
	return z, nil
}

// Names lists the archive's files, with their folders.
func (z *Zip) Names() []string {
	names := make([]string, len(z.files))
	for i, f := range z.files {
		names[i] = f.Name
	}
	return names
}

// Read unpacks the file of this name, in any letter case. It returns nil if there is none.
func (z *Zip) Read(name string) ([]byte, error) {
	for _, f := range z.files {
		if strings.EqualFold(f.Name, name) {
			return z.read(f)
		}
	}
	return nil, nil
}

// Head unpacks the first n bytes of the file of this name, or as many as it can. They do not count against the limit.
func (z *Zip) Head(name string, n int64) (head []byte) {
	for _, f := range z.files {
		if !strings.EqualFold(f.Name, name) {
			continue
		}
		if r, err := f.Open(); err == nil {
			head, _ = io.ReadAll(io.LimitReader(r, n))
		}
		break
	}
	return head
}

// read goes by the size that the archive states, to which archive/zip holds it.
func (z *Zip) read(f *zip.File) ([]byte, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, fault.At(z.name, 0, "the archive has a password; unpack it first")
	}
	if f.UncompressedSize64 > z.left {
		return nil, fault.At(z.name, 0, "unpacks to more than %d MiB, which is the limit; cut out the part that you need", z.limit>>20)
	}
	z.left -= f.UncompressedSize64
	content := bytes.NewBuffer(make([]byte, 0, f.UncompressedSize64+bytes.MinRead))
	r, err := f.Open()
	if err == nil {
		_, err = io.Copy(content, r)
	}
	if err != nil {
		return nil, fault.At(z.name, 0, "%s in the archive cannot be unpacked (%v); save or fetch it again", f.Name, err)
	}
	return content.Bytes(), nil
}
