package osm

import (
	"fmt"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
)

func TestPlaces(t *testing.T) {
	const file = `<osm version="0.6">
<node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="2"/><node id="3" lat="4" lon="2"><tag k="name" v="A bench"/></node>
<node id="4" lat="1" lon="1"><tag k="name" v="Bakery"/><tag k="shop" v="bakery"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="High Street"/></way>
<way id="2"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="99"/><nd ref="1"/><tag k="addr:street" v="High Street"/><tag k="addr:housenumber" v="7a"/><tag k="addr:city" v="Ely"/></way>
</osm>`
	doc, err := XML().Read(t.Context(), formats.Source{Data: []byte(file)}, formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	places, err := doc.Places(t.Context())
	if got := fmt.Sprint(places, err); got != "[{Bakery {1 1}} {High Street 7a, Ely {1 2}}] <nil>" {
		t.Error(got)
	}
}
