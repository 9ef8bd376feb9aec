package stoplist

import (
	"regexp"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

var (
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// coordinatePair matches a line that holds two decimals, which is no node id.
	coordinatePair = regexp.MustCompile(`(^|[,;\s])"?-?\d+[.,]\d+"?[,;\s]+"?-?\d+[.,]\d+"?($|[,;\s])`)
	quotedID       = regexp.MustCompile(`^"([^"]|"")+"$`)
)

// isRemark recognises a comment, and the line that tells Excel the separator.
func isRemark(line string) bool {
	return strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "sep=")
}

// readIDs reads one node id a line.
func readIDs(src formats.Source) (*List, error) {
	list, number := &List{}, 0
	for line := range strings.Lines(lineEnds.Replace(string(src.Data))) {
		number++
		id := strings.TrimSpace(line)
		switch {
		case id == "" || isRemark(id):
			continue
		case id == "{" || strings.HasPrefix(id, `{"`):
			return nil, fault.At(src.Name, number, "JSON starts here, after other text; remove what stands above it")
		case quotedID.MatchString(id):
			id = strings.ReplaceAll(id[1:len(id)-1], `""`, `"`)
		case coordinatePair.MatchString(id):
			return nil, fault.At(src.Name, number, "this looks like coordinates, but no header says which is which; above them, %s", headerAdvice)
		}
		if err := list.add(src.Name, Stop{Node: id, Line: number}); err != nil {
			return nil, err
		}
	}
	return list, nil
}
