package formats

import (
	"bytes"

	"github.com/graphtsp/graphtsp/internal/fault"
)

// Source is a file's content, already decompressed. A Document may keep
// pointing into Data, so nobody changes it.
type Source struct {
	// Name is what messages call the file.
	Name string
	Data []byte
	// Encoding names that of text which does not declare its own, such as "windows-1251". Empty means UTF-8.
	Encoding string
	// Beside returns the file that has the same name but this extension, or nil
	// if there is none. It is nil itself when the content came from no file.
	Beside func(extension string) (*Source, error)
}

// Line returns the line, from 1, of a byte offset.
func (s Source) Line(offset int) int {
	above := s.Data[:min(offset, len(s.Data))]
	return 1 + bytes.Count(above, []byte("\n")) + bytes.Count(above, []byte("\r")) - bytes.Count(above, []byte("\r\n"))
}

// Errorf reports bad input at a byte offset. The message gives the cause and what to do.
func (s Source) Errorf(offset int, format string, args ...any) error {
	return fault.At(s.Name, s.Line(offset), format, args...)
}
