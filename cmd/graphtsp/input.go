package main

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// standardStream is the file name that means standard input or standard output.
const standardStream = "-"

// The headings under which help lists flags.
const (
	inputHeading  = "Input"
	roadHeading   = "OpenStreetMap input"
	layerHeading  = "Road layer input"
	costHeading   = "Costs and turns"
	stopHeading   = "Stops"
	searchHeading = "Search"
	outputHeading = "Output"
)

// inputFlags are the flags that loadInput reads.
func inputFlags() []cli.Flag {
	return append(fileFlags(), pointsFlag(),
		&cli.StringFlag{Category: roadHeading, Name: "profile", DefaultText: "car", Usage: "travel by `MODE`: car, truck, bicycle or foot"},
		&cli.StringFlag{Category: roadHeading, Name: "vehicle", Usage: "keep off what a vehicle of this `SIZE` does not fit, in metres and tonnes: height=3.5,width=2.5,length=10,weight=7.5"},
		&cli.BoolFlag{Category: roadHeading, Name: "turn-restrictions", Value: true, Usage: "obey mapped turn restrictions; =false ignores them"},
		switchFlag(roadHeading, "allow-private", "also use private roads"),
		switchFlag(roadHeading, "ferries", "let cars take the ferries and shuttle trains that no tag closes"),
		&cli.StringFlag{Category: roadHeading, Name: "bbox", Usage: "keep only the roads inside `WEST,SOUTH,EAST,NORTH`"},
		&cli.StringFlag{Category: layerHeading, Name: "direction-field", Usage: "read directions from `PROPERTY` in place of oneway"},
		&cli.StringFlag{Category: layerHeading, Name: "value-forward", Usage: "the direction field's `VALUE` for along the line"},
		&cli.StringFlag{Category: layerHeading, Name: "value-backward", Usage: "the direction field's `VALUE` for against the line"},
		&cli.StringFlag{Category: layerHeading, Name: "value-both", Usage: "the direction field's `VALUE` for both ways"},
		&cli.StringFlag{Category: layerHeading, Name: "default-direction", DefaultText: "both", Usage: "the `DIRECTION` for other values: forward, backward or both"},
		&cli.Float64Flag{Category: layerHeading, Name: "close-gaps", Usage: "join line ends that lie within `METRES` of each other"},
	)
}

// fileFlags are the input flags that concern every format.
func fileFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: inputHeading, Name: "from", DefaultText: "by content", Usage: "read INPUT as `FORMAT`: " + strings.Join(graphtsp.Formats().Names(), ", ")},
		&cli.StringFlag{Category: inputHeading, Name: "layer", Usage: "use the layer `NAME` of a GeoPackage or an archive that has several"},
		&cli.IntFlag{Category: inputHeading, Name: "graph", DefaultText: "1", Usage: "use graph `N` of a file that has several"},
		&cli.StringFlag{Category: inputHeading, Name: "encoding", DefaultText: "utf-8", Usage: "read text that does not declare its encoding as `NAME`, such as windows-1251"},
	}
}

func switchFlag(heading, name, usage string) cli.Flag {
	return &cli.BoolFlag{Category: heading, Name: name, Usage: usage, DisableDefaultText: true}
}

// loadInput loads the command's INPUT, and prints the reader's warnings.
func loadInput(c *cli.Context) (*graphtsp.Map, error) {
	m, err := loadQuietly(c)
	if err == nil {
		warn(c, m.Warnings())
	}
	return m, err
}

func loadQuietly(c *cli.Context) (*graphtsp.Map, error) { return loadWith(c, graphtsp.Formats()) }

func loadWith(c *cli.Context, known formats.Registry) (*graphtsp.Map, error) {
	switch {
	case c.Bool("straight-lines"):
		return loadPoints(c)
	case c.NArg() == 0:
		return nil, usage("name the input file, or - for standard input: %s", c.Command.UsageText)
	case c.NArg() > 1:
		return nil, usage("%s takes one input file, so %q is one too many%s", c.Command.Name, c.Args().Get(1), surplusAdvice(c))
	}
	opts, err := loadOptions(c)
	if err != nil {
		return nil, err
	}
	opts.Formats = known
	if path := c.Args().First(); path != standardStream {
		return graphtsp.LoadFile(c.Context, path, opts)
	}
	return graphtsp.Load(c.Context, "standard input", standardInput(c), opts)
}

// surplusAdvice guesses what an argument after INPUT was meant for.
func surplusAdvice(c *cli.Context) string {
	switch surplus := strings.ToLower(c.Args().Get(1)); {
	case surplus == "true" || surplus == "false":
		return "; write a switch with =, as in --turn-restrictions=" + surplus
	case c.IsSet("stops"):
		return "; put commas between stops, as in --stops A,B,C"
	case takes(c, "stops-file") && !c.IsSet("stops-file"):
		return "; a list of stops goes to --stops-file, and an output to -o"
	case takes(c, "output"):
		return "; an output goes to -o"
	}
	return ""
}

func loadOptions(c *cli.Context) (graphtsp.LoadOptions, error) {
	opts := graphtsp.LoadOptions{
		Format:   c.String("from"),
		Graph:    c.Int("graph"),
		Encoding: c.String("encoding"),
		OSM: formats.OSMOptions{
			Profile:                c.String("profile"),
			IgnoreTurnRestrictions: c.IsSet("turn-restrictions") && !c.Bool("turn-restrictions"),
			AllowPrivate:           c.Bool("allow-private"),
			Ferries:                c.Bool("ferries"),
			Depart:                 datedDeparture(c),
		},
		Layer: formats.LayerOptions{
			Name:             c.String("layer"),
			DirectionField:   c.String("direction-field"),
			Forward:          c.String("value-forward"),
			Backward:         c.String("value-backward"),
			Both:             c.String("value-both"),
			DefaultDirection: c.String("default-direction"),
			CloseGaps:        c.Float64("close-gaps"),
		},
	}
	if c.IsSet("graph") && opts.Graph < 1 {
		return opts, usage("--graph counts from 1")
	}
	if !(opts.Layer.CloseGaps >= 0) {
		return opts, usage("--close-gaps must be 0 or more")
	}
	if err := oneOf(c, "profile", "car", "truck", "bicycle", "foot"); err != nil {
		return opts, err
	}
	if err := oneOf(c, "default-direction", "forward", "backward", "both"); err != nil {
		return opts, err
	}
	var err error
	if c.IsSet("vehicle") {
		opts.OSM.Vehicle, err = formats.ParseVehicle(c.String("vehicle"))
	}
	if err == nil && c.IsSet("bbox") {
		opts.OSM.BBox, err = parseBox(c.String("bbox"))
	}
	return opts, err
}

// oneOf refuses a flag that was given with none of these values.
func oneOf(c *cli.Context, flag string, values ...string) error {
	for _, value := range values {
		if !c.IsSet(flag) || c.String(flag) == value {
			return nil
		}
	}
	return usage("--%s is one of %s, not %q", flag, strings.Join(values, ", "), c.String(flag))
}

func parseBox(text string) (*[4]float64, error) {
	wrong := usage("--bbox is WEST,SOUTH,EAST,NORTH in degrees, such as 7.40,43.72,7.44,43.75, not %q", text)
	var box [4]float64
	parts := strings.Split(text, ",")
	if len(parts) != len(box) {
		return nil, wrong
	}
	for i, part := range parts {
		var err error
		if box[i], err = strconv.ParseFloat(strings.TrimSpace(part), 64); err != nil {
			return nil, wrong
		}
	}
	if -180 <= box[0] && box[0] < box[2] && box[2] <= 180 && -90 <= box[1] && box[1] < box[3] && box[3] <= 90 {
		return &box, nil
	}
	return nil, wrong
}

// readFlagFile reads the file that a flag names, which may be compressed or standard input.
func readFlagFile(c *cli.Context, flag string, limit int) (formats.Source, error) {
	if c.String(flag) == standardStream && c.Args().First() == standardStream {
		return formats.Source{}, usage("INPUT and --%s cannot both be standard input", flag)
	}
	return readSource(c, c.String(flag), limit)
}

func readSource(c *cli.Context, path string, limit int) (formats.Source, error) {
	if path != standardStream {
		data, err := unpack.FileAtMost(c.Context, path, limit)
		return formats.Source{Name: path, Data: data, Encoding: c.String("encoding"), Beside: unpack.Beside(c.Context, path)}, err
	}
	data, err := unpack.ReadAtMost(c.Context, "standard input", standardInput(c), limit)
	return formats.Source{Name: "standard input", Data: data, Encoding: c.String("encoding")}, err
}

// standardInput stops waiting for input when the command is interrupted.
func standardInput(c *cli.Context) io.Reader {
	ctx := c.Context
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { _ = w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, c.App.Reader)
		_ = w.CloseWithError(err)
	}()
	return r
}
