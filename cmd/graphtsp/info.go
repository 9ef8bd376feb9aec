package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:  "info",
		Usage: "tell a graph's format, size, components and planarity, and which attributes could be costs",
		Description: `Examples:
  graphtsp info streets.graphml
  graphtsp info city.osm.pbf --profile bicycle --report -`,
		Flags:  append(inputFlags(), reportFlag()),
		Action: info,
	}
}

func info(c *cli.Context) error {
	m, err := loadInput(c)
	if err != nil {
		return err
	}
	facts, out := m.Info(), results{c: c}
	facts.Warnings = allWithFlags(facts.Warnings)
	if c.String("report") != standardStream {
		out.add(standardStream, []byte(printable(infoText(facts))))
	}
	if err := out.addReport(facts); err != nil {
		return err
	}
	return out.write()
}

func infoText(facts graphtsp.Info) string {
	var text strings.Builder
	line := func(shown bool, name string, value any) {
		if shown {
			fmt.Fprintf(&text, "%-18s %v\n", name+":", value)
		}
	}
	yesNo := map[bool]string{true: "yes", false: "no"}
	line(true, "format", facts.Format)
	line(facts.Graphs > 1, "graphs", facts.Graphs)
	line(true, "nodes", facts.Nodes)
	line(true, "edges", fmt.Sprintf("%d (%d one-way)", facts.Edges, facts.OneWayEdges))
	line(facts.TurnRules > 0, "turn rules", facts.TurnRules)
	for _, name := range slices.Sorted(maps.Keys(facts.Counts)) {
		line(true, strings.ReplaceAll(name, "_", " "), facts.Counts[name])
	}
	line(true, "components", facts.Components)
	line(true, "strong components", fmt.Sprintf("%d (the largest has %s)", facts.StrongComponents, count(facts.LargestStrongComponent, "node")))
	line(true, "planar", yesNo[facts.Planar])
	line(true, "coordinates", strings.TrimSpace(facts.Coordinates+" "+systemName(facts.CRS)))
	line(true, "possible costs", cmp.Or(strings.Join(facts.CostAttributes, ", "), "none"))
	line(true, "default cost", cmp.Or(facts.DefaultCost, "none"))
	line(facts.Stops > 0, "stops", facts.Stops)
	line(facts.HasTour, "annotated tour", "yes")
	return text.String()
}

// systemName spares the reader a whole definition in well-known text.
func systemName(system string) string {
	if strings.Contains(system, "[") {
		return crs.Label(system)
	}
	return system
}
