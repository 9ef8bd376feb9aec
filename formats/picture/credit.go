package picture

import (
	"github.com/graphtsp/graphtsp/formats/internal/page"
	"github.com/graphtsp/graphtsp/graph"
)

// Credit returns what the licence of a map's data asks any picture of it to show, or "".
func Credit(g *graph.Graph) string { return page.Credit(g) }
