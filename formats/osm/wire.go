package osm

import (
	"errors"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

var errEncoding = errors.New("its protocol buffer encoding is broken")

// field is one field of a protocol buffer message.
type field struct {
	number protowire.Number
	kind   protowire.Type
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
	if f.number, f.kind, head = protowire.ConsumeTag(message); head < 0 {
		w.fail(errEncoding)
		return f
	}
	switch f.kind {
	case protowire.VarintType:
		f.value, body = protowire.ConsumeVarint(message[head:])
	case protowire.BytesType:
		f.bytes, body = protowire.ConsumeBytes(message[head:])
	default:
		body = protowire.ConsumeFieldValue(f.number, f.kind, message[head:])
	}
	if body < 0 {
		w.fail(errEncoding)
		return f
	}
	f.raw = message[:head+body]
	return f
}

// appendList appends the numbers of a repeated field, packed or not.
func (w *wire) appendList(list []uint64, f field) []uint64 {
	if f.kind == protowire.VarintType {
		return append(list, f.value)
	}
	for rest := f.bytes; len(rest) > 0; {
		value, n := protowire.ConsumeVarint(rest)
		if n < 0 {
			w.fail(errEncoding)
			break
		}
		list, rest = append(list, value), rest[n:]
	}
	return list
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
