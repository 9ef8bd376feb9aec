package osm

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
)

func (p *pbfFile) rewrite(r *relation) ([]byte, error) {
	parts, err := p.rewriteInParts(r)
	if len(parts) == 1 {
		return slices.Clip(parts[0]), err
	}
	return slices.Concat(parts...), err
}

// rewriteInParts puts the relation in a block of its own at the end, so that
// taking that block away gives back the file. The other blocks are not copied.
func (p *pbfFile) rewriteInParts(r *relation) ([][]byte, error) {
	var parts [][]byte
	done := 0
	for _, b := range p.blocks {
		if !b.hasOurs {
			continue
		}
		rest, err := withoutOurs(b)
		if err != nil {
			return nil, err
		}
		parts, done = append(parts, p.src.Data[done:b.start], rest), b.end
	}
	parts = append(parts, p.src.Data[done:])
	if r != nil {
		last, err := frame(dataBlock, relationBlock(r))
		if err != nil {
			return nil, err
		}
		parts = append(parts, last)
	}
	return slices.DeleteFunc(parts, func(part []byte) bool { return len(part) == 0 }), nil
}

// withoutOurs returns a block with its other objects, which it has once another
// program has rewritten the file, or else nothing.
func withoutOurs(b *block) ([]byte, error) {
	var d decoder
	var content []byte
	others := false
	d.open(b)
	for f := range d.fields(d.content) {
		if f.number != blockGroup {
			content = append(content, f.raw...)
			continue
		}
		var group []byte
		for o := range d.fields(f.bytes) {
			if o.number != groupRelation || !d.relation(o.bytes).isOurs() {
				group = append(group, o.raw...)
			}
		}
		if len(group) > 0 {
			content, others = appendBytes(content, blockGroup, group), true
		}
	}
	if !others || d.err != nil {
		return nil, d.err
	}
	return frame(dataBlock, content)
}

// frame compresses a block's content and puts its header in front.
func frame(kind string, content []byte) ([]byte, error) {
	if len(content) > limits.PBFBlockBytes {
		return nil, fault.New(fault.ErrOutput, "the annotation is too large for a PBF block; write another format")
	}
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	_, err := stream.Write(content)
	if err := errors.Join(err, stream.Close()); err != nil {
		return nil, err
	}
	blob := appendBytes(appendNumber(nil, blobRawSize, uint64(len(content))), blobZlib, packed.Bytes())
	header := appendNumber(appendBytes(nil, headerType, []byte(kind)), headerDataSize, uint64(len(blob)))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob), nil
}

// stringTable numbers the strings of a block.
type stringTable struct {
	numbers map[string]uint64
	message []byte
}

// appendNumberOf appends a string's number to a packed list.
func (t *stringTable) appendNumberOf(list []byte, s string) []byte {
	number, known := t.numbers[s]
	if !known {
		number = uint64(len(t.numbers)) + 1
		t.numbers[s], t.message = number, appendBytes(t.message, stringsEntry, []byte(s))
	}
	return protowire.AppendVarint(list, number)
}

func relationBlock(r *relation) []byte {
	// The format reserves string 0.
	table := stringTable{map[string]uint64{}, appendBytes(nil, stringsEntry, nil)}
	var fields [highestObjectField + 1][]byte
	fields[objectInfo] = appendNumber(nil, infoVersion, uint64(r.version))
	for _, t := range r.tags {
		fields[objectKeys] = table.appendNumberOf(fields[objectKeys], t.Key)
		fields[objectValues] = table.appendNumberOf(fields[objectValues], t.Value)
	}
	var previous int64
	for _, m := range r.members {
		fields[relationRoles] = table.appendNumberOf(fields[relationRoles], m.role)
		fields[relationRefs] = protowire.AppendVarint(fields[relationRefs], protowire.EncodeZigZag(m.ref-previous))
		fields[relationTypes] = protowire.AppendVarint(fields[relationTypes], uint64(m.kind))
		previous = m.ref
	}
	message := appendNumber(nil, objectID, uint64(r.id))
	for number, content := range fields {
		if len(content) > 0 {
			message = appendBytes(message, protowire.Number(number), content)
		}
	}
	return appendBytes(appendBytes(nil, blockStrings, table.message), blockGroup, appendBytes(nil, groupRelation, message))
}
