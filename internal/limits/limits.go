// Package limits states how large an input may be. Each limit is far above real
// use, and keeps a damaged or hostile file from exhausting memory.
package limits

import "math"

const (
	// DecompressedBytes limits what gzip or bzip2 input may expand to.
	DecompressedBytes = 1 << 30
	// ExpandedBytes, plus Expansion times its size, limits it too, so that a small file cannot claim that much.
	ExpandedBytes, Expansion = 128 << 20, 100
	// Nesting limits the depth of XML elements, JSON values and DOT subgraphs.
	Nesting = 1000
	// XMLAttributes limits the attributes of one XML tag.
	XMLAttributes = 1000
	// DefaultValues limits the values that the defaults of GraphML's keys fill in.
	DefaultValues = 20_000_000
	// Columns limits the columns of an edge list or a stop list, as spreadsheets do.
	Columns = 16_384
	// MissingCells limits the cells that a table's short rows leave out, beyond one for each byte of the file.
	MissingCells = 20_000_000
	// FanEdges limits the edges that a DOT file makes with {...} -> {...}.
	FanEdges = 5_000_000
	// SpreadValues limits the attribute values that a DOT file's defaults and fans
	// copy to nodes and edges, beyond one for each byte of the file.
	SpreadValues = 20_000_000
	// MatrixDimension limits the DIMENSION of a TSPLIB file that is a complete graph.
	MatrixDimension = 3000
	// DeclaredNodes limits a node count that a header declares.
	DeclaredNodes = 30_000_000
	// UnmentionedNodes limits how far such a count may pass the file's length in bytes.
	UnmentionedNodes = 1_000_000
	// PBFFileBytes takes the place of DecompressedBytes for an OSM PBF file that is not compressed once more.
	PBFFileBytes = min(8<<30, math.MaxInt/2)
	// RoadNodes limits the nodes along all open ways of an OpenStreetMap file, so that darts fit 31 bits.
	RoadNodes = 500_000_000
	// PBFBlockBytes limits one block of an OSM PBF file, as its specification does.
	PBFBlockBytes = 32 << 20
	// PBFExpandedBytes, plus PBFExpansion times its size, limits what a whole PBF file may expand to.
	PBFExpandedBytes = 128 << 20
	PBFExpansion     = 20
	// Turns limits the turns that restrictions and a U-turn policy make it necessary to tell apart.
	Turns = 20_000_000
	// AvoidPoints limits the points of the shapes that close roads, which are stored with a tour.
	AvoidPoints = 100_000
	// Crossings limits how many crossings of a drawing are listed.
	Crossings = 100_000
	// ExplainStops limits the stops for explain, whose decomposition takes cubic time.
	ExplainStops = 200
	// Stops limits the stops of one tour.
	Stops = 50_000
	// WindowStops limits those of a tour with time windows, which needs the legs between all of them.
	WindowStops = 2000
	// Streets limits the streets that one walk covers.
	Streets = 200_000
	// StopListBytes and StopListCells limit a stop list's file, and its table.
	StopListBytes, StopListCells = 64 << 20, 100 * Stops
	// StopArchiveBytes limits what is unpacked from a workbook or a KMZ file.
	StopArchiveBytes = 256 << 20
	// StopElements limits the elements of an answer from Overpass, with the nodes of its outlines.
	StopElements = 20 * Stops
)
