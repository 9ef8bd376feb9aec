package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// readBodyOptions restates the JSON of a POST as the options and the coordinates of a URL.
func readBodyOptions(body []byte, set func(option, value string) error) (coordinates string, err error) {
	err = eachMember(body, func(option string, raw json.RawMessage) error {
		separator := ";"
		if option == "exclude" || option == "annotations" {
			separator = ","
		}
		decoder := json.NewDecoder(bytes.NewReader(raw))
		decoder.UseNumber()
		var value strings.Builder
		spell(&value, decoder, separator)
		switch {
		case option == "coordinates":
			coordinates = value.String()
		case value.Len() > 0 && (option != "format" || value.String() != "json"):
			return set(option, value.String())
		}
		return nil
	})
	if _, refused := err.(*refusal); err != nil && !refused {
		return "", invalid("InvalidQuery", `the body is JSON such as {"coordinates": [[7.42, 43.73], [7.43, 43.74]]}: %v`, err)
	}
	return coordinates, err
}

// spell writes the next value of valid JSON, a list with the separator and any list inside that with commas.
func spell(out *strings.Builder, decoder *json.Decoder, separator string) {
	token, _ := decoder.Token()
	if _, nests := token.(json.Delim); !nests {
		if token != nil {
			fmt.Fprint(out, token)
		}
		return
	}
	for first := true; decoder.More(); first = false {
		if !first {
			out.WriteString(separator)
		}
		spell(out, decoder, ",")
	}
	_, _ = decoder.Token() // the closing bracket
}
