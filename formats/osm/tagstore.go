package osm

import "encoding/binary"

// tagStore holds each distinct list of tags once. Most ways and nodes share theirs with others.
type tagStore struct {
	lists    []tags
	numbers  map[string]int
	spelling []byte
}

// add returns the number of a list that equals t. It keeps nothing of t itself.
func (s *tagStore) add(t tags) int {
	const lengthBytes = 4
	s.spelling = s.spelling[:0]
	for _, tag := range t {
		s.spelling = append(binary.LittleEndian.AppendUint32(s.spelling, uint32(len(tag.Key))), tag.Key...)
		s.spelling = append(binary.LittleEndian.AppendUint32(s.spelling, uint32(len(tag.Value))), tag.Value...)
	}
	if number, known := s.numbers[string(s.spelling)]; known {
		return number
	}
	if s.numbers == nil {
		s.numbers = map[string]int{}
	}
	// The list's strings are parts of its spelling.
	rest, list := string(s.spelling), make(tags, len(t))
	s.numbers[rest], s.lists = len(s.lists), append(s.lists, list)
	part := func(length int) (text string) {
		text, rest = rest[lengthBytes:lengthBytes+length], rest[lengthBytes+length:]
		return text
	}
	for i, tag := range t {
		list[i].Key = part(len(tag.Key))
		list[i].Value = part(len(tag.Value))
	}
	return len(s.lists) - 1
}
