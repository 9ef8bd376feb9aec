package xmlscan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

func scan(text string) *Scanner { return New(formats.Source{Name: "f.xml", Data: []byte(text)}) }

const sample = `<?xml version="1.0"?>
<!DOCTYPE a [ <!-- don't --> <!ENTITY unused "]>"> ]>
<a x='1 "&amp;" &#x41;'>one &lt;` + "\r\n" + `<![CDATA[<two&>]]><!-- c --><y:b
 z = "é"/>three<c><d>deep</d></c ></a>`

func TestTokensMatchStandardLibrary(t *testing.T) {
	var got, want []string
	s := scan(sample)
	for s.Next() {
		switch {
		case s.Kind == StartTag:
			got = append(got, "<"+s.Name)
			for _, a := range s.Attrs {
				got = append(got, a.Name+"="+a.Value)
			}
		case s.Kind == EndTag:
			got = append(got, "/"+s.Name)
		case s.Kind != Instruction:
			got = append(got, s.Data)
		}
	}
	for d := xml.NewDecoder(strings.NewReader(sample)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			want = append(want, "<"+token.Name.Local)
			for _, a := range token.Attr {
				want = append(want, a.Name.Local+"="+a.Value)
			}
		case xml.EndElement:
			want = append(want, "/"+token.Name.Local)
		case xml.CharData, xml.Comment:
			want = append(want, fmt.Sprintf("%s", token))
		}
	}
	if s.Err() != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, s.Err(), want)
	}
}

func TestChildAndText(t *testing.T) {
	s := scan(sample)
	s.Child(0)
	var names []string
	for s.Child(1) {
		names = append(names, s.Prefix+s.Name)
	}
	if !slices.Equal(names, []string{"y:b", "c"}) || sample[s.Start:s.End] != "</a>" {
		t.Errorf("children %q, ending at %q", names, sample[s.Start:s.End])
	}
	s = scan(sample)
	s.Child(0)
	if text, plain := s.Text(); text != "one <\n<two&>three" || plain {
		t.Errorf("text %q, plain %v", text, plain)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "no XML element",
		"<a>\n<b>\n</a>":        "f.xml:3: found </a> while <b> of line 2",
		"<a/><a/>":              "second root",
		"<a/>x":                 "outside the root",
		"<a>x & y</a>":          "&amp;",
		"<a>&#0;</a>":           "not a character",
		"<a b='1' b='2'/>":      "twice",
		"<a b=1/>":              "malformed",
		"<a b='1><c/></a>":      "holds a <",
		"<a>1 < 2</a>":          "starts no tag",
		"<a><b>&nbsp;</b></a>":  "&nbsp;",
		"<a><b c='&x;'/></a>  ": "&x;",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>`: "never expanded",
		strings.Repeat("<a>", limits.Nesting+1):                   "limit",
	} {
		err := scan(text).Finish()
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestEveryTruncationFails(t *testing.T) {
	for n := range len(sample) {
		if scan(sample[:n]).Finish() == nil {
			t.Errorf("accepted %q", sample[:n])
		}
	}
}

func FuzzScanner(f *testing.F) {
	f.Add(sample)
	f.Add("a'\"<&>\t\r\n日本]]>")
	f.Fuzz(func(t *testing.T, text string) {
		end := len(text) - len(strings.TrimPrefix(text, byteOrderMark))
		for s := scan(text); s.Next(); end = s.End {
			if s.Start != end || s.End < s.Start || s.End > len(text) {
				t.Fatalf("token %d..%d follows %d", s.Start, s.End, end)
			}
		}
		if !xmltext.Holds(text) {
			return
		}
		s := scan("<a b='" + xmltext.Escape(text) + "'>" + xmltext.Escape(text) + "</a>")
		s.Child(0)
		attr, _ := s.Attr("b")
		if inner, _ := s.Text(); attr != text || inner != text || s.Finish() != nil {
			t.Fatalf("%q came back as %q and %q, %v", text, attr, inner, s.Err())
		}
	})
}
