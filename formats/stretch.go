package formats

import "strconv"

// Stretch is where an edge lies on an OpenStreetMap way: from its First node to its
// Last, counted from 0. Unlike the edge's number, it does not depend on the other ways.
type Stretch struct {
	Way         int64
	First, Last int32
}

// String spells it as stored tours do, such as "17240781:2-3".
func (s Stretch) String() string {
	text := append(strconv.AppendInt(make([]byte, 0, 32), s.Way, 10), ':')
	text = append(strconv.AppendInt(text, int64(s.First), 10), '-')
	return string(strconv.AppendInt(text, int64(s.Last), 10))
}
