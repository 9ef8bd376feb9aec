package formats

import (
	"path/filepath"
	"slices"
	"strings"
)

// Registry lists formats. Where two could apply, the earlier one wins.
type Registry []Format

// With returns a registry in which f comes before all the others.
func (r Registry) With(f Format) Registry { return append(Registry{f}, r...) }

// Names lists the formats' names.
func (r Registry) Names() []string {
	names := make([]string, len(r))
	for i, f := range r {
		names[i] = f.Name
	}
	return names
}

// Named finds a format by its name, or by one of its extensions without the dot, ignoring case.
func (r Registry) Named(name string) (Format, bool) {
	if f, ok := r.find(func(f Format) bool { return strings.EqualFold(f.Name, name) }); ok {
		return f, true
	}
	return r.find(func(f Format) bool { return slices.Contains(f.Extensions, "."+strings.ToLower(name)) })
}

// ForPath finds the format with the longest extension that ends a file's name.
func (r Registry) ForPath(path string) (Format, bool) {
	name := strings.ToLower(filepath.Base(path))
	var best Format
	longest := 0
	for _, f := range r {
		for _, extension := range f.Extensions {
			if len(extension) > longest && strings.HasSuffix(name, extension) {
				best, longest = f, len(extension)
			}
		}
	}
	return best, longest > 0
}

// Detect finds the format that recognises a file's content.
func (r Registry) Detect(data []byte) (Format, bool) {
	return r.find(func(f Format) bool { return f.Detect != nil && f.Detect(data) })
}

func (r Registry) find(match func(Format) bool) (Format, bool) {
	if i := slices.IndexFunc(r, match); i >= 0 {
		return r[i], true
	}
	return Format{}, false
}
