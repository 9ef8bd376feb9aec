// Package formattest holds the checks that every format must pass.
package formattest

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Awkward is text that each format has to escape in some way.
const Awkward = "a \"quote\", it's; back\\slash <b>&amp;</b> ]]> -->\ttab\nline é 日本 😀"

// AwkwardTexts each hold something that a writer may get wrong.
var AwkwardTexts = []string{
	"", " ", `"`, `\`, `\\`, `a\`, `\"`, `\\"`, `a\nb`, "a\nb", "\n", "\\\n", "a\r\nb", "\\\r\n", "\"\n\"", "\t", "<b>x</b>", "<", "&#65; &amp;",
	"*/", "/*tsp{*/", "// #", "a:b", "Node", "1e-5", "007", "-", "é", "日本語 🚚", ";", "[x]", strings.Repeat(`long é\\" `, 3000),
}

func parse(t testing.TB, format formats.Format, data []byte) (*formats.Document, error) {
	return format.Read(t.Context(), formats.Source{Name: "in", Data: data}, formats.ReadOptions{})
}

// Read parses a file that must be good. Messages call it "in".
func Read[Data string | []byte](t testing.TB, format formats.Format, data Data) *formats.Document {
	t.Helper()
	doc, err := parse(t, format, []byte(data))
	if err != nil {
		t.Fatalf("%v\nin %.2000q", err, data)
	}
	return doc
}

// Samples are named pairs of a file and what Describe says of its graph.
type Samples map[string][2]string

// Check tries detecting, reading and annotating on each sample.
func (samples Samples) Check(t *testing.T, format formats.Format) {
	for name, sample := range samples {
		t.Run(name, func(t *testing.T) {
			file, want := sample[0], sample[1]
			if !format.Detect([]byte(file)) {
				t.Error("the format is not detected")
			}
			if got := Describe(Read(t, format, file).Graph); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
			Annotates(t, format, file)
		})
	}
}

// Files lists the samples' files, as seeds for Fuzz.
func (samples Samples) Files() (files []string) {
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		files = append(files, samples[name][0])
	}
	return files
}

// Refused checks that a file is bad input, with a message that starts with "in:" and then want.
func Refused(t testing.TB, format formats.Format, text, want string) {
	t.Helper()
	refused(t, format, text, "in:"+want, strings.HasPrefix)
}

// Refuses checks that each file is bad input, with a message that holds the text beside it.
func Refuses(t testing.TB, format formats.Format, messages map[string]string) {
	t.Helper()
	for text, want := range messages {
		refused(t, format, text, want, strings.Contains)
	}
}

func refused(t testing.TB, format formats.Format, text, want string, matches func(message, want string) bool) {
	t.Helper()
	if _, err := parse(t, format, []byte(text)); !errors.Is(err, fault.ErrInput) || !matches(err.Error(), want) {
		t.Errorf("%.200q: got %v, want %q", text, err, want)
	}
}
