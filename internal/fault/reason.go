package fault

import (
	"errors"
	"io/fs"
	"os"
)

// Reason words a failure of the system without the call and the path that it repeats.
func Reason(err error) string {
	var onPath *fs.PathError
	var onLink *os.LinkError
	switch {
	case errors.As(err, &onPath):
		return onPath.Err.Error()
	case errors.As(err, &onLink):
		return onLink.Err.Error()
	}
	return err.Error()
}
