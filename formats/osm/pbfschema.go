package osm

// The field numbers of the PBF format's messages.
const (
	headerType     = 1
	headerDataSize = 3

	blobRaw     = 1
	blobRawSize = 2
	blobZlib    = 3
	blobLZMA    = 4
	blobZstd    = 7

	headerBox       = 1
	requiredFeature = 4

	boxLeft   = 1
	boxRight  = 2
	boxTop    = 3
	boxBottom = 4

	blockStrings     = 1
	blockGroup       = 2
	blockGranularity = 17
	blockLatOffset   = 19
	blockLonOffset   = 20
	stringsEntry     = 1

	groupNode     = 1
	groupDense    = 2
	groupWay      = 3
	groupRelation = 4

	objectID     = 1
	objectKeys   = 2
	objectValues = 3
	objectInfo   = 4
	infoVersion  = 1
	infoVisible  = 6

	nodeLat   = 8
	nodeLon   = 9
	denseInfo = 5
	denseTags = 10

	wayRefs = 8
	wayLats = 9
	wayLons = 10

	relationRoles = 8
	relationRefs  = 9
	relationTypes = 10

	highestObjectField = 10
)

// The types of block.
const (
	headerBlock = "OSMHeader"
	dataBlock   = "OSMData"
)

const (
	// lengthBytes is the size of the number that starts a block.
	lengthBytes = 4
	// maxHeaderBytes is the specification's limit on what that number says.
	maxHeaderBytes = 64 << 10
	// defaultGranularity is the unit of coordinates, in nanodegrees.
	defaultGranularity = 100
)
