// Leadoff is a live baserunning advisor: it follows games and says how long a
// lead the runner on first should take.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"unicode"

	"github.com/alecthomas/kong"
)

// version is set by make dist.
var version string

type commandLine struct {
	Version kong.VersionFlag `help:"Print the version." env:"-"`

	Demo   demoCommand   `cmd:"" group:"Serve" help:"Serve a simulated game, with no network and no set-up."`
	Serve  serveCommand  `cmd:"" group:"Serve" help:"Follow today's games and serve advice on them."`
	Replay replayCommand `cmd:"" group:"Serve" help:"Serve recorded games as if they were live."`
	Score  scoreCommand  `cmd:"" group:"Serve" help:"Serve hand scoring and rosters with no feed, and keep the games."`

	Advise  adviseCommand  `cmd:"" group:"Print" help:"Advise on one situation, or on a table of them."`
	Table   tableCommand   `cmd:"" group:"Print" help:"Print a matchup's lead in every count."`
	Games   gamesCommand   `cmd:"" group:"Print" help:"List games with their ids, from the feed's schedule or from a store."`
	Players playersCommand `cmd:"" group:"Print" help:"Rank the model's runners, pitchers and catchers, with their records."`
	Plan    planCommand    `cmd:"" group:"Print" help:"Make a game plan from the feed or from two rosters, as HTML to print or as CSV."`
	Card    cardCommand    `cmd:"" group:"Print" help:"Make a game's one-page card of leads, as HTML to print or as CSV."`
	Report  reportCommand  `cmd:"" group:"Print" help:"Report on the running game in one game or many, as HTML, CSV or JSON Lines."`
	Trace   traceCommand   `cmd:"" group:"Print" help:"Print the situation before each pitch, pickoff throw and step-off."`

	Fit      fitCommand      `cmd:"" group:"Models" help:"Build a model from plays, skills and ids."`
	Update   updateCommand   `cmd:"" group:"Models" help:"Add finished games to a model, without needing the old plays."`
	Level    levelCommand    `cmd:"" group:"Models" help:"Fit a league's own level from its totals or box scores."`
	Validate validateCommand `cmd:"" group:"Models" help:"Test a fit on plays it has not seen."`
	Plays    playsCommand    `cmd:"" group:"Models" help:"Export the table of plays as CSV."`
	Fetch    fetchCommand    `cmd:"" group:"Models" help:"Download what fit needs for a range of dates."`
}

// console is where a command writes: results to out, progress and errors to err.
type console struct{ out, err io.Writer }

func main() {
	os.Exit(run(context.Background(), os.Args[1:], console{os.Stdout, os.Stderr}))
}

// The exit statuses.
const (
	exitSuccess    = 0
	exitFailure    = 1
	exitWrongUsage = 2
)

// run runs a command line, and returns the exit status.
func run(ctx context.Context, args []string, to console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := newParser(ctx, to).Parse(args)
	if err != nil {
		printError(to, err)
		return exitWrongUsage
	}
	if err := command.Run(); err != nil {
		printError(to, err)
		return exitFailure
	}
	return exitSuccess
}

func newParser(ctx context.Context, to console) *kong.Kong {
	return kong.Must(&commandLine{},
		kong.Name("leadoff"),
		kong.Description("A live baserunning advisor: how long a lead should the runner on first take?"),
		kong.DefaultEnvars("LEADOFF"),
		kong.WithHyphenPrefixedParameters(true), // This allows --score-diff -3.
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Writers(to.out, to.err),
		kong.Vars{"version": "leadoff " + buildVersion()},
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(to),
	)
}

func printError(to console, err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(to.err, "leadoff:", oneLine(err.Error()))
}

// warn prints each warning on a line of its own.
func warn(to console, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(to.err, oneLine(warning))
	}
}

// describeTable tells the user which of a table's columns were used and which were ignored.
func describeTable(to console, file, summary string) {
	fmt.Fprintln(to.err, oneLine(file+": "+summary))
}

// oneLine replaces control characters with spaces, so that a name or a feed's text cannot move the terminal's cursor.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "dev"
}
