// Package output writes files whole or not at all.
package output

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// File is what to write, and where.
type File struct {
	Path string
	Data []byte
	// Parts follow Data.
	Parts [][]byte
}

// WriteTo writes the file's content to w.
func (f File) WriteTo(w io.Writer) (total int64, err error) {
	for _, part := range append([][]byte{f.Data}, f.Parts...) {
		n, err := w.Write(part)
		total += int64(n)
		if err != nil {
			return total, err
		}
	}
	return total, nil
}

// Check tells early whether a file could be written at path, so that a long
// search does not end with nowhere to put its result.
func Check(path string) error {
	s, err := stage(File{Path: path})
	s.discard()
	return err
}

// Write writes every file beside its place, and only then moves them all in.
// A failure to write one therefore leaves all of them as they were. Pipes and
// devices come last, since they may block.
func Write(files ...File) error {
	var all []staged
	defer func() {
		for _, s := range all {
			s.discard()
		}
	}()
	for _, f := range files {
		s, err := stage(f)
		all = append(all, s)
		if err != nil {
			return err
		}
	}
	if err := moveIn(all); err != nil {
		return err
	}
	for _, s := range all {
		if err := s.stream(); err != nil {
			return Failure(s.Path, err)
		}
	}
	return nil
}

func moveIn(all []staged) error {
	temporaries.Lock()
	defer temporaries.Unlock()
	for _, s := range all {
		if s.temporary == "" {
			continue
		}
		if err := os.Rename(s.temporary, s.target); err != nil {
			return Failure(s.Path, err)
		}
	}
	return nil
}

// Failure reports that name could not be written.
func Failure(name string, err error) error {
	return &fault.Error{Kind: fault.ErrOutput, File: name, Cause: "cannot be written: " + fault.Reason(err)}
}

// staged is a file that waits to replace target. A device or a pipe cannot be
// replaced, and has no temporary file.
type staged struct {
	File
	target, temporary string
}

func stage(f File) (staged, error) {
	s := staged{File: f}
	old, err := os.Stat(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return s, Failure(f.Path, err)
	case old.IsDir():
		return s, Failure(f.Path, errors.New("is a directory"))
	case !old.Mode().IsRegular():
		return s, nil
	case old.Mode().Perm()&0o222 == 0:
		return s, Failure(f.Path, errors.New("is read-only"))
	}
	s.target = followLinks(f.Path)
	if isDescriptor(s.target) {
		return s, nil
	}
	folder, _ := filepath.Split(s.target)
	s.temporary = folder + ".graphtsp-" + rand.Text()[:12] + ".tmp"
	if err := writeNew(s.temporary, f, old); err != nil {
		return s, Failure(f.Path, err)
	}
	return s, nil
}

// followLinks returns the file that path leads to, which need not exist yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

// isDescriptor reports whether path names a file that is open already, as /dev/stdout does.
// Replacing that would lose what else was written to it.
func isDescriptor(path string) bool {
	folder := filepath.Dir(path)
	return folder == "/dev/fd" || folder == "/proc/self/fd"
}

// writeNew gives the new file the permissions of old, if there is one.
func writeNew(path string, content File, old fs.FileInfo) error {
	f, err := createTemporary(path)
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	size, err := content.WriteTo(f)
	if err == nil && old != nil && size > 0 {
		err = f.Sync() // A power cut must not cost both the old content and the new.
	}
	return cmp.Or(err, f.Close())
}

// stream writes what has no temporary file.
func (s staged) stream() (err error) {
	if s.temporary != "" {
		return nil
	}
	var f *os.File
	wait(func() { f, err = os.OpenFile(s.Path, os.O_WRONLY|os.O_APPEND, 0) }) // A named pipe opens once it has a reader.
	if err != nil {
		return err
	}
	_, err = s.WriteTo(Stream{f})
	return cmp.Or(err, f.Close())
}

func (s staged) discard() { removeTemporary(s.temporary) }
