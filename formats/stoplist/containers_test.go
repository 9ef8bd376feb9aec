package stoplist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// converter runs ogr2ogr on a table of stops, and reads what it wrote.
type converter struct {
	*testing.T
	dir string
}

func newConverter(t *testing.T, table, types string) converter {
	c := converter{t, t.TempDir()}
	for name, content := range map[string]string{"in.csv": table, "in.csvt": types} {
		if err := os.WriteFile(filepath.Join(c.dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func (c converter) write(name, flags string) {
	testenv.GDAL(c.T, c.dir, "ogr2ogr", append(strings.Fields(flags), name, "in.csv")...)
}

func (c converter) read(name string, opts Options) string {
	path := filepath.Join(c.dir, name)
	data, err := os.ReadFile(path)
	if err != nil {
		c.Fatal(err)
	}
	list, err := ReadWith(c.Context(), formats.Source{Name: name, Data: data, Beside: unpack.Beside(c.Context(), path)}, opts)
	if err != nil {
		return err.Error()
	}
	if !list.Degrees {
		c.Errorf("%s is not in degrees", name)
	}
	return describe(list)
}

func TestEachContainerGivesWhatGDALPutIn(t *testing.T) {
	c := newConverter(t, "name,lat,lon,phone\n007,46.5,11.25,1\nCafé,-46.125,11,2\n", "String,Real,Real,Integer")
	const points = " -a_srs EPSG:4326 -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO"
	for name, flags := range map[string]string{"a.xlsx": "", "a.gpkg": points, "a.shp": points, "a.shp.zip": points, "a.kml": "-f KML" + points, "a.kmz": "-f LIBKML" + points} {
		c.write(name, flags)
		if got, want := c.read(name, Options{}), "007 at {11.25 46.5} [{phone 1}]; Café at {11 -46.125} [{phone 2}]"; got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestSheetsAndTimeCells(t *testing.T) {
	c := newConverter(t, "name,lat,lon,ab\na,1,2,08:30:00\n", "String,Real,Real,Time")
	c.write("a.xlsx", "-nln Notes -select name")
	c.write("a.xlsx", "-update -nln Monday")
	opts := Options{Columns: map[string]string{"earliest": "ab"}}
	if got := c.read("a.xlsx", opts); got != "a at {2 1} [{earliest 08:30:00}]" {
		t.Errorf("the one sheet with stops: %s", got)
	}
	c.write("a.xlsx", "-update -nln Tuesday -select lat,lon")
	for layer, want := range map[string]string{
		"":        `a.xlsx: the sheets "Monday", "Tuesday" all list stops; choose one with Options.Layer`,
		"tuesday": "stop-1 at {2 1}",
		"Friday":  `a.xlsx: has no sheet "Friday"; Options.Layer may name "Notes", "Monday", "Tuesday"`,
	} {
		if got := c.read("a.xlsx", Options{Layer: layer}); got != want {
			t.Errorf("sheet %q: %s", layer, got)
		}
	}
}
