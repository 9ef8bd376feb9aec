package xmlscan

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// children describes each child of the root, and counts those that stencils read.
func children(text string, withStencils bool) (described []string, matched int) {
	var stencils Stencils[string]
	meaning := func(child *Scanner) (string, bool) { return fmt.Sprint(child.Name, child.Attrs), child.Name != "odd" }
	s := scan(text)
	for s.Child(0); s.Child(1); {
		start, attrs, closer := s.Start, fmt.Sprint(s.Attrs), s.End-len("/>")
		var inner []Child[string]
		if !s.SelfClosed {
			for s.Child(2) {
				name, _ := meaning(s)
				value, _ := s.Text()
				inner = append(inner, Child[string]{name, value})
			}
			closer = s.Start
		}
		described = append(described, fmt.Sprint(start, closer, s.End, attrs, inner))
		if !withStencils {
			continue
		}
		stencils.Learn(s, start, meaning)
		for closer, fits := stencils.Match(s); fits; closer, fits = stencils.Match(s) {
			described, matched = append(described, fmt.Sprint(s.Start, closer, s.End, fmt.Sprint(s.Attrs), stencils.Children)), matched+1
		}
	}
	return append(described, fmt.Sprint(s.Finish())), matched
}

const lessons = "<a><e a='1' b=\"2\">\r\n <d k='1'>x</d><d k='2'>y</d></e><e a='1' b=\"2\">\r\n <d k='1'>x</d></e><e a='1'/><e/>"

func TestStencilsReadWhatRepeats(t *testing.T) {
	for rest, want := range map[string]int{
		"<e a='' b=\"long\">\r\n <d k='1'>it's</d><d k='2'></d></e>\n<e a='2'/> <e/>": 3,
		strings.Repeat("<e><d k='3'>x</d></e>", 3):                                    2,
		strings.Repeat("<e><odd>x</odd></e>", 3):                                      0,
		strings.Repeat("<e><d>x<d/></d></e>", 3):                                      0,
		"<e a='&lt;'/><e a='1'/>":                                                     1,
	} {
		if _, matched := children(lessons+rest+"</a>", true); matched != want {
			t.Errorf("%q: %d elements fit, want %d", rest, matched, want)
		}
	}
}

// Whatever a file holds, stencils change nothing that is read.
func FuzzStencils(f *testing.F) {
	for _, rest := range []string{
		"<e a='3' b=\"\">\r\n <d k='1'>\r</d></e>", "<e a='3' b=\"\">\r\n <d k='1'>&lt;</d></e>", "<e a='3' b=\"\">\r\n <d k='1'>x</dd></e>",
		`<e a='"'/><e a='1"/>`, "<e a='\t'/><e a='<'/>", "<e a='1", "<e><d/></e><e><d/>x</e>", "<e><d><![CDATA[x]]></d></e><e><d>y<![CDATA[x]]></d></e>",
		"<e><!-- ' --><d>x</d >y</e ><e><!-- ' --><d>z</d >y</e >", "<e a = ''b=''></e><e a = '1'b='2'></e></a><e/>",
	} {
		f.Add(rest)
	}
	f.Fuzz(func(t *testing.T, rest string) {
		got, _ := children(lessons+rest+"</a>", true)
		if want, _ := children(lessons+rest+"</a>", false); !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
