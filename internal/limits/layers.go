package limits

const (
	// Layers limits the layers of a GeoPackage, and the Shapefiles in one archive.
	Layers = 1000
	// DatabaseValueBytes limits one value or geometry in a GeoPackage.
	DatabaseValueBytes = 64 << 20
	// DatabaseBytes, plus DatabaseExpansion times its size, limits the values that are read from one, spelled as text.
	DatabaseBytes, DatabaseExpansion = 16 << 20, 10
)
