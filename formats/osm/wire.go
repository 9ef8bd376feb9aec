package osm

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

var (
	errEncoding    = errors.New("its protocol buffer encoding is broken")
	errListLengths = errors.New("lists that belong together differ in length")
)

// field is one field of a protocol buffer message.
type field struct {
	number protowire.Number
	value  uint64 // of a varint
	bytes  []byte // of a string, a message or a packed list
	raw    []byte // the whole field as it is stored
}

// wire decodes protocol buffer messages, and keeps its first error.
type wire struct{ err error }

func (w *wire) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// fields yields a message's fields, until any error.
func (w *wire) fields(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 && w.err == nil {
			f := w.field(message)
			if w.err != nil || !yield(f) {
				return
			}
			message = message[len(f.raw):]
		}
	}
}

func (w *wire) field(message []byte) (f field) {
	var head, body int
	var kind protowire.Type
	f.number, kind, head = protowire.ConsumeTag(message)
	if head < 0 {
		w.fail(errEncoding)
		return f
	}
	switch kind {
	case protowire.VarintType:
		f.value, body = protowire.ConsumeVarint(message[head:])
	case protowire.BytesType:
		f.bytes, body = protowire.ConsumeBytes(message[head:])
	default:
		body = protowire.ConsumeFieldValue(f.number, kind, message[head:])
	}
	if body < 0 {
		w.fail(errEncoding)
		return f
	}
	f.raw = message[:head+body]
	return f
}

// numbers is a repeated field of varints, which is read from the front.
type numbers struct {
	packed []byte
	at     int
}

func (n *numbers) more() bool { return n.at < len(n.packed) }

// count counts the bytes that end a number.
func (n *numbers) count() (count int) {
	for _, c := range n.packed {
		count += int(^c >> 7)
	}
	return count
}

// wellFormed reports whether next can take all the numbers.
func (n *numbers) wellFormed() bool {
	run := 0
	for _, c := range n.packed {
		run = (run + 1) * int(c>>7)
		if run == binary.MaxVarintLen64 {
			return false
		}
	}
	return run == 0
}

// gather puts each field of a message in the list of its number, if there is one. The parts
// of a repeated field are joined, packed or not, and so are those of a message.
func (w *wire) gather(lists []numbers, message []byte) {
	for len(message) > 0 {
		number, kind, head := protowire.ConsumeTag(message)
		if head < 0 {
			w.fail(errEncoding)
			return
		}
		var content []byte
		var size int
		message = message[head:]
		switch kind {
		case protowire.BytesType:
			content, size = protowire.ConsumeBytes(message)
		case protowire.VarintType:
			_, size = protowire.ConsumeVarint(message)
			content = message[:max(size, 0)]
		default:
			size = protowire.ConsumeFieldValue(number, kind, message)
		}
		switch {
		case size < 0:
			w.fail(errEncoding)
			return
		case int(number) >= len(lists):
		case lists[number].packed == nil:
			lists[number].packed = slices.Clip(content)
		default:
			lists[number].packed = append(lists[number].packed, content...)
		}
		message = message[size:]
	}
}

// next takes a list's next number, which it must have.
func (w *wire) next(n *numbers) (value uint64) {
	if n.at < len(n.packed) && n.packed[n.at] < 0x80 {
		n.at++
		return uint64(n.packed[n.at-1])
	}
	for at, shift := n.at, 0; at < len(n.packed) && shift < 64; at, shift = at+1, shift+7 {
		c := n.packed[at]
		value |= uint64(c&0x7f) << shift
		if c < 0x80 {
			n.at = at + 1
			return value
		}
	}
	if n.more() {
		w.fail(errEncoding)
	}
	w.fail(errListLengths)
	n.at = len(n.packed)
	return 0
}

// running sums a delta-coded list.
type running int64

func (r *running) next(delta uint64) int64 {
	*r += running(protowire.DecodeZigZag(delta))
	return int64(*r)
}

func appendNumber(message []byte, number protowire.Number, value uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(message, number, protowire.VarintType), value)
}

func appendBytes(message []byte, number protowire.Number, value []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(message, number, protowire.BytesType), value)
}
