package server

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// decodeStrictly refuses a field that it does not know, since a misspelt option would be ignored in silence.
func decodeStrictly(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if _, err := decoder.Token(); err != io.EOF {
		return errors.New("more follows the first value")
	}
	return nil
}

// eachMember visits the members of an object in their order.
func eachMember(data []byte, visit func(name string, value json.RawMessage) error) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	first, _ := decoder.Token()
	if first != json.Delim('{') || !json.Valid(data) {
		return errors.New("this is not one well-formed object")
	}
	for decoder.More() {
		var value json.RawMessage
		name, _ := decoder.Token() // Valid JSON has a string here, and then a value.
		_ = decoder.Decode(&value)
		if err := visit(name.(string), value); err != nil {
			return err
		}
	}
	return nil
}

// length counts the elements of a list, and keeps none of them.
func length(list json.RawMessage) int {
	var elements []ignored
	_ = json.Unmarshal(list, &elements) // What is no list is refused when it is decoded.
	return len(elements)
}

type ignored struct{}

func (ignored) UnmarshalJSON([]byte) error { return nil }

// text is a string, or a number with its digits as they are written.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(t))
	}
	return json.Unmarshal(data, (*json.Number)(t))
}
