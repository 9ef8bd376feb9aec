// Package shp reads a Shapefile, from its files side by side or from a zip archive.
//
// It follows Esri's technical description of 1998. github.com/twpayne/go-shapefile
// is not used, because it refuses what GDAL writes for heights without measures and for empty numbers.
package shp

import (
	"bytes"
	"cmp"
	"context"
	"path"
	"path/filepath"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/limits"
)

const headerBytes = 100

func hasHeader(data []byte) bool {
	return len(data) >= headerBytes && bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a"))
}

// Detect recognises a .shp file, or an archive that holds one.
func Detect(data []byte) bool {
	if !unpack.IsZip(data) {
		return hasHeader(data)
	}
	archive, err := unpack.OpenZip("", data, 0)
	return err == nil && len(stemsIn(archive)) > 0
}

// stemsIn lists an archive's Shapefiles, without their extension.
func stemsIn(archive *unpack.Zip) (stems []string) {
	for _, name := range archive.Names() {
		if extension := path.Ext(name); strings.EqualFold(extension, ".shp") {
			stems = append(stems, strings.TrimSuffix(name, extension))
		}
	}
	return stems
}

// parts returns a Shapefile's file of one extension, or nil if there is none.
type parts func(extension string) ([]byte, error)

// Read reads a Shapefile, or the chosen one of an archive.
func Read(ctx context.Context, src formats.Source, choice feature.Choice) (*feature.Layer, error) {
	open := beside
	if unpack.IsZip(src.Data) {
		open = inArchive
	}
	name, part, err := open(src, choice)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".prj", ".cpg"} {
		files[extension], err = part(extension)
		if err != nil {
			return nil, err
		}
	}
	l := &feature.Layer{File: src.Name, Name: name, CRS: strings.Trim(string(files[".prj"]), "\ufeff\x00 \r\n\t")}
	switch {
	case !hasHeader(files[".shp"]):
		return nil, l.Errorf(nil, "this is no .shp file, or it is cut short; name the Shapefile's .shp, or export it again")
	case files[".dbf"] == nil:
		return nil, l.Errorf(nil, "%s.dbf, which holds the fields, is missing; keep a Shapefile's files together, in one folder or one zip archive", name)
	case unpack.IsZip(src.Data) && valuesIn(files[".dbf"]) > limits.ShapefileValues+limits.ValuesPerByte*int64(len(src.Data)):
		return nil, l.Errorf(nil, "it has more than %d values plus %d for each byte of the archive, which is the limit; if it is a real layer, unpack it first",
			limits.ShapefileValues, limits.ValuesPerByte)
	}
	if err := readShapes(ctx, l, files[".shp"], files[".shx"], rowsIn(files[".dbf"])); err != nil {
		return nil, err
	}
	if err := readTable(l, files[".dbf"], string(files[".cpg"]), src.Encoding); err != nil {
		return nil, err
	}
	return l, ctx.Err()
}

func beside(src formats.Source, choice feature.Choice) (name string, part parts, err error) {
	name = filepath.Base(unpack.PlainName(src.Name))
	own := filepath.Ext(name)
	name = strings.TrimSuffix(name, own)
	if choice.Layer != "" {
		_, err = choice.Pick(src.Name, []feature.Listing{{Name: name, Kind: kindOf(src.Data)}})
	}
	return name, func(extension string) ([]byte, error) {
		if extension == ".shp" && !strings.EqualFold(own, ".shx") && !strings.EqualFold(own, ".dbf") {
			return src.Data, nil
		}
		for _, spelling := range []string{extension, strings.ToUpper(extension)} {
			if src.Beside == nil {
				break
			}
			if file, err := src.Beside(spelling); file != nil || err != nil {
				return cmp.Or(file, &formats.Source{}).Data, err
			}
		}
		return nil, nil
	}, err
}

func inArchive(src formats.Source, choice feature.Choice) (name string, part parts, err error) {
	archive, err := unpack.OpenZip(src.Name, src.Data, limits.DecompressedBytes)
	if err != nil {
		return "", nil, err
	}
	stems := stemsIn(archive)
	if len(stems) > limits.Layers {
		return "", nil, fault.At(src.Name, 0, "holds more than %d Shapefiles, which is the limit; unpack the one that you need", limits.Layers)
	}
	layers, uses := make([]feature.Listing, len(stems)), map[string]int{}
	for _, stem := range stems {
		uses[path.Base(stem)]++
	}
	for i, stem := range stems {
		layers[i] = feature.Listing{Name: stem, Kind: kindOf(archive.Head(stem+".shp", headerBytes))}
		if uses[path.Base(stem)] == 1 {
			layers[i].Name = path.Base(stem)
		}
	}
	choice.Layer = strings.TrimSuffix(choice.Layer, ".shp")
	i, err := choice.Pick(src.Name, layers)
	if err != nil {
		return "", nil, err
	}
	return layers[i].Name, func(extension string) ([]byte, error) { return archive.Read(stems[i] + extension) }, nil
}
