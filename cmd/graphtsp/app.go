package main

import (
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fault"
)

func commands() []*cli.Command {
	return []*cli.Command{
		solveCommand(),
		verifyCommand(),
		stripCommand(),
		convertCommand(),
		embedCommand(),
		infoCommand(),
		matrixCommand(),
		explainCommand(),
		completionCommand(),
		manualCommand(),
		serveCommand(),
	}
}

const overview = `INPUT is DOT, GraphML, OpenStreetMap (XML or PBF), GeoJSON, GeoPackage, Shapefile, node-link JSON,
a CSV edge list or matrix, DIMACS or TSPLIB. It may be compressed with gzip or bzip2, and - is standard input.
Flags work before and after it. "graphtsp COMMAND --help" lists a command's flags.

Examples:
  graphtsp solve city.osm.pbf --stops-file stops.csv --tour route.gpx --tour route.html
  graphtsp solve streets.graphml --stops 101,205,317 -o tour.graphml
  graphtsp verify tour.graphml

Exit codes: 0 done, 1 a check answered no, 2 wrong usage, 3 bad input, 4 no tour exists,
5 a limit was reached, 6 output could not be written, 70 a bug in graphtsp.`

func newApp(stdin io.Reader, stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:        "graphtsp",
		HelpName:    "graphtsp",
		Usage:       "find the shortest tour through stops on a graph or a road network, and prove it",
		UsageText:   "graphtsp COMMAND INPUT [flags]",
		Description: overview,
		Version:     version(),
		Commands:    commands(),
		Reader:      stdin,
		Writer:      stdout,
		ErrWriter:   stderr,

		DisableSliceFlagSeparator: true,
		OnUsageError:              flagError,
		ExitErrHandler:            func(*cli.Context, error) {}, // run chooses the exit code
		Action: func(*cli.Context) error {
			return usage("name a command, such as: graphtsp solve INPUT --stops A,B,C (graphtsp --help lists them)")
		},
	}
	for _, command := range app.Commands {
		command.OnUsageError = flagError
		command.HideHelpCommand = true // or a file called h would ask for help
		if flagNamed(command, "from") != nil {
			command.Flags = append(command.Flags, quietFlag())
			command.Before = keepGivenFlags
		}
		command.Action = reportingFailure(command.Action)
		if command.UsageText == "" {
			command.UsageText = "graphtsp " + command.Name + " INPUT [flags]"
		}
	}
	return app
}

// keepGivenFlags leaves the running command only the flags that were given, and the app a whole copy of it. For each
// question about a flag the parser runs a regular expression on every flag's name, which a small tour would notice.
func keepGivenFlags(c *cli.Context) error {
	given, whole := c.LocalFlagNames(), *c.Command
	c.App.Commands = []*cli.Command{&whole}
	c.Command.Flags = slices.DeleteFunc(slices.Clone(whole.Flags), func(f cli.Flag) bool { return !slices.Contains(given, f.Names()[0]) })
	return nil
}

// takes reports whether the running command has a flag of this name, given or not.
func takes(c *cli.Context, name string) bool {
	return flagNamed(c.App.Command(c.Command.Name), name) != nil
}

// The parser's help repeats each flag that may be repeated, which crowds out its meaning.
func init() {
	spell := cli.FlagStringer
	cli.FlagStringer = func(flag cli.Flag) string {
		names, meaning, _ := strings.Cut(spell(flag), "\t")
		names, _, _ = strings.Cut(names, " [ ")
		return names + "\t" + meaning
	}
}

func usage(format string, args ...any) error { return fault.New(graphtsp.ErrUsage, format, args...) }

func flagError(c *cli.Context, err error, _ bool) error {
	return usage("%v; see %s --help", err, c.Command.HelpName)
}
