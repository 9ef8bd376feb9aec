package formats

import (
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// Source is a file's content, already decompressed. A Document may keep
// pointing into Data, so nobody changes it.
type Source struct {
	// Name is what messages call the file.
	Name string
	Data []byte
	// Beside returns the file that has the same name but this extension, or nil
	// if there is none. It is nil itself when the content came from no file.
	Beside func(extension string) (*Source, error)
}

// Line returns the line, from 1, of a byte offset.
func (s Source) Line(offset int) int {
	return 1 + text.LineBreaks(s.Data[:min(offset, len(s.Data))])
}

// Errorf reports bad input at a byte offset. The message gives the cause and what to do.
func (s Source) Errorf(offset int, format string, args ...any) error {
	return fault.At(s.Name, s.Line(offset), format, args...)
}
