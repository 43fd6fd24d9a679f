package main

import (
	"context"
	"fmt"
	"io"

	"leadoff/internal/strategy"
	"leadoff/policy"
	"leadoff/push/report"
)

type cardCommand struct {
	oneGameFlags
	Catcher string `placeholder:"PLAYER" help:"Who catches: a name, an MLB id or a percentile. By default, the starter."`
	Format  string `default:"auto" enum:"auto,html,csv" help:"html or csv. By default, the extension of --out, or html."`
	Model   string `default:"default" placeholder:"FILE|paper" help:"As for advise."`
	strategyFlag
	outFlag
}

func (c *cardCommand) Run(ctx context.Context, to console) error {
	format, err := c.format(c.Format, report.HTML, report.CSV)
	if err != nil {
		return err
	}
	teamRules, err := strategy.Load(c.Strategy)
	if err != nil {
		return err
	}
	game, err := c.game(ctx)
	if err != nil {
		return err
	}
	model, err := policy.Load(c.Model)
	if err != nil {
		return err
	}

	card := report.Card{Model: model, Game: game, Team: c.Team, Catcher: c.Catcher, Strategy: &teamRules}
	if err := c.write(to, func(w io.Writer) error { return card.Write(w, format) }); err != nil {
		return fmt.Errorf("%s: %w", c.Source, err)
	}
	c.mentionOtherSide(to, "card", game)
	return nil
}
