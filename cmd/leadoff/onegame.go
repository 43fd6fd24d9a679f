package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"leadoff/feed/recording"
	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/internal/strategy"
	"leadoff/push/report"
	"leadoff/state"
)

// oneGameFlags are those that a card and a plan share.
type oneGameFlags struct {
	Source string `arg:"" optional:"" name:"game|file" help:"A gamePk to fetch the rosters of, or a recorded game."`
	Team   string `placeholder:"NYY|home|away" help:"Whose runners. By default, the home side's."`
	Date   string `placeholder:"YYYY-MM-DD" help:"With --team, finds the game without a gamePk."`
	Format string `default:"auto" enum:"auto,html,csv" help:"html or csv. By default, the extension of --out, or html."`
	Model  string `default:"default" placeholder:"FILE|paper" help:"As for advise."`
	strategyFlag
	outFlag
	feedFlag
	rulesFlags
}

// formatAndStrategy checks the flags that need no feed, so that a mistake in them costs no request.
func (f *oneGameFlags) formatAndStrategy() (report.Format, state.Strategy, error) {
	format, err := f.format(f.Format, report.HTML, report.CSV)
	if err != nil {
		return "", state.Strategy{}, err
	}
	teamRules, err := strategy.Load(f.Strategy)
	return format, teamRules, err
}

// game fetches the source if it is a number that names no file, and otherwise reads it as a file.
// Without a source it finds one first.
func (f *oneGameFlags) game(ctx context.Context) (*state.Game, error) {
	if f.Source == "" {
		var err error
		if f.Source, err = f.findGame(ctx); err != nil {
			return nil, err
		}
	}
	_, notNumber := strconv.Atoi(f.Source)
	if _, noFile := os.Stat(f.Source); notNumber != nil || noFile == nil {
		return recording.Game(f.Source, f.limit())
	}
	return f.fetchGame(ctx, f.Source, f.limit())
}

// findGame returns the id of the team's game on the date.
func (f *oneGameFlags) findGame(ctx context.Context) (string, error) {
	if f.Team == "" || f.Date == "" {
		return "", errors.New("name a gamePk or a recorded game, or give --team and --date")
	}
	filter := gamefilter.Filter{Team: f.Team, From: f.Date, To: f.Date}
	if err := filter.Check(); err != nil {
		return "", fmt.Errorf("--date: %w", err)
	}
	games, err := f.scheduled(ctx, filter)
	if err != nil {
		return "", err
	}
	games = slices.DeleteFunc(games, func(g archive.Game) bool { return g.Status.CalledOff() })
	switch len(games) {
	case 0:
		return "", fmt.Errorf("there is no game%s", filter)
	case 1:
		return games[0].ID, nil
	default:
		return "", fmt.Errorf("there is a doubleheader%s; name %s for its first game, or %s for its second", filter, games[0].ID, games[1].ID)
	}
}

// mentionOtherSide says whose a card or a plan is, if nobody chose.
func (f *oneGameFlags) mentionOtherSide(to console, what string, game *state.Game) {
	if f.Team == "" {
		fmt.Fprintln(to.err, oneLine(fmt.Sprintf("This %s is for %s; --team %s gives the visitors'.", what, game.Home.Abbreviation, game.Away.Abbreviation)))
	}
}
