package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"leadoff/feed/recording"
	"leadoff/feed/statsapi"
	"leadoff/policy"
	"leadoff/push/report"
	"leadoff/state"
)

type cardCommand struct {
	Source string `arg:"" name:"game|file" help:"A gamePk to fetch the rosters of, or a recorded game."`
	Team   string `placeholder:"NYY|home|away" help:"Whose runners. By default, the home side's."`
	Model  string `default:"default" placeholder:"FILE|paper" help:"As for advise."`
	outFlag
	feedFlag
	rulesFlags
}

func (c *cardCommand) Run(ctx context.Context, to console) error {
	game, err := c.game(ctx)
	if err != nil {
		return err
	}
	half := state.Bottom
	switch {
	case strings.EqualFold(c.Team, "away") || statsapi.SameClub(c.Team, game.Away.Abbreviation):
		half = state.Top
	case c.Team != "" && !strings.EqualFold(c.Team, "home") && !statsapi.SameClub(c.Team, game.Home.Abbreviation):
		return fmt.Errorf("--team %s: game %s is %s at %s", c.Team, game.ID, game.Away.Abbreviation, game.Home.Abbreviation)
	}
	model, err := policy.Load(c.Model)
	if err != nil {
		return err
	}
	if err := c.write(to, func(w io.Writer) error { return report.WriteCard(w, model, game, half) }); err != nil {
		return fmt.Errorf("%s: %w", c.Source, err)
	}
	if c.Team == "" {
		fmt.Fprintln(to.err, oneLine(fmt.Sprintf("This card is for %s; --team %s gives the visitors'.", game.Home.Abbreviation, game.Away.Abbreviation)))
	}
	return nil
}

func (c *cardCommand) game(ctx context.Context) (*state.Game, error) {
	_, notNumber := strconv.Atoi(c.Source)
	if _, noFile := os.Stat(c.Source); notNumber != nil || noFile == nil {
		return recording.Game(c.Source, c.limit())
	}
	feed, err := c.client()
	if err != nil {
		return nil, err
	}
	feed.Limit = c.limit()
	game, _, err := feed.Game(ctx, c.Source)
	return game, err
}
