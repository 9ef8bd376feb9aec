package output

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Place is what a path leads to, however it is spelled and through any links.
type Place struct {
	// file is the file itself if that exists, and else the folder in which name would be made.
	file fs.FileInfo
	name string
}

// PlaceOf follows a path.
func PlaceOf(path string) Place {
	file, err := os.Stat(path)
	if err == nil {
		return Place{file: file}
	}
	folder, name := filepath.Split(followLinks(path))
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		name = strings.ToLower(name) // as their usual file systems do
	}
	file, _ = os.Stat(folder + ".")
	return Place{file, name}
}

// PlaceOfStream returns the file to which a stream such as standard input is redirected, if any.
func PlaceOfStream(stream any) Place {
	f, ok := stream.(*os.File)
	if !ok {
		return Place{}
	}
	file, _ := f.Stat()
	return Place{file: file}
}

// Same reports whether both are one file. A pipe or a device is none, since writing to it replaces nothing.
func (p Place) Same(other Place) bool {
	return p.file != nil && other.file != nil && p.name == other.name && (p.name != "" || p.file.Mode().IsRegular()) && os.SameFile(p.file, other.file)
}
