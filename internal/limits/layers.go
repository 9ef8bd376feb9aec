package limits

const (
	// Layers limits the layers of a GeoPackage, and the Shapefiles in one archive.
	Layers = 1000
	// ShapefileValues, plus ValuesPerByte for each byte of the archive, limits the shapes and cells of a zipped Shapefile.
	ShapefileValues, ValuesPerByte = 2_000_000, 10
	// ArcVertices limits the vertices that the arcs of one geometry become.
	ArcVertices = 1_000_000
	// DatabaseValueBytes limits one value or geometry in a GeoPackage.
	DatabaseValueBytes = 64 << 20
	// DatabaseBytes, plus DatabaseExpansion times its size, limits the values that are read from one, spelled as text.
	DatabaseBytes, DatabaseExpansion = 16 << 20, 10
)
