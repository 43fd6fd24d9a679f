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

	Advise adviseCommand `cmd:"" group:"Advice" help:"Advise on one situation."`
	Table  tableCommand  `cmd:"" group:"Advice" help:"Print a matchup's lead in every count."`
	Trace  traceCommand  `cmd:"" group:"Games" help:"Print the situation before each pitch, pickoff throw and step-off of a game."`
	Fit    fitCommand    `cmd:"" group:"Models" help:"Build a model from plays, skills and ids."`
	Plays  playsCommand  `cmd:"" group:"Models" help:"Export the table of plays as CSV."`
}

// console is where a command writes: results to out, progress and errors to err.
type console struct{ out, err io.Writer }

func main() {
	os.Exit(run(context.Background(), os.Args[1:], console{os.Stdout, os.Stderr}))
}

// run returns the exit status: 1 for a failure, 2 for a wrong command line.
func run(ctx context.Context, args []string, to console) int {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	parser := kong.Must(&commandLine{},
		kong.Name("leadoff"),
		kong.Description("A live baserunning advisor: how long a lead should the runner on first take?"),
		kong.DefaultEnvars("LEADOFF"),
		kong.WithHyphenPrefixedParameters(true), // --score-diff -3
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Writers(to.out, to.err),
		kong.Vars{"version": "leadoff " + buildVersion()},
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(to),
	)
	status := 2
	command, err := parser.Parse(args)
	if err == nil {
		status, err = 1, command.Run()
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(to.err, "leadoff:", oneLine(err.Error()))
	return status
}

// oneLine keeps a name or a feed's text from moving the terminal's cursor.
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
