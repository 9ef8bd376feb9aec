package picture

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/page"
)

// Credit returns what the licence of a map's data asks any picture of it to show, or "".
func Credit(g *graph.Graph) string { return page.Credit(g) }
